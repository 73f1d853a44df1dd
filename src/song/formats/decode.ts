import type { Path } from "../problems.ts";
import type { Extras, Instrument, Patch, Remark, Score, Song, Track, Unit } from "../types.ts";
import { unitDefinition } from "../units.ts";
import { isMapping, valueAt } from "./document.ts";
import { type Context, describe, Fields, fail, integersOf } from "./fields.ts";
import { isRemark, REMARKS_KEY } from "./remarks.ts";

const CUT_OFF = "is the file cut off?";

function plainCopy(value: unknown): unknown {
  if (Array.isArray(value) || value instanceof Uint8Array) return Array.from(value, plainCopy);
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, plainCopy(child)]));
}

/** Gives `owner` the keys that nothing has taken. */
function withExtras<T extends Extras>(owner: T, fields: Fields, known: [string, unknown][] = []): T {
  const rest = [...known, ...fields.rest()];
  if (rest.length === 0) return owner;
  const isRemarks = ([key, value]: [string, unknown]): boolean =>
    key === REMARKS_KEY && Array.isArray(value) && value.every(isRemark);
  const remarks = rest.find(isRemarks);
  const unknown = rest.filter((entry) => entry !== remarks);
  if (remarks) owner.remarks = plainCopy(remarks[1]) as Remark[];
  if (unknown.length > 0) owner.unknown = plainCopy(Object.fromEntries(unknown)) as Extras["unknown"];
  return owner;
}

/** Nearly every mapping is clean, and copying it is several times faster than reading it key by key. */
function isClean(stored: unknown): stored is Record<string, number> {
  return (
    isMapping(stored) &&
    Object.values(stored).every(Number.isSafeInteger) &&
    !/[^a-z]/.test(Object.keys(stored).join(""))
  );
}

function decodeParameters(context: Context, path: Path, stored: unknown): Record<string, number> {
  let parameters: Record<string, number>;
  if (isClean(stored)) parameters = { ...stored };
  else {
    const fields = new Fields(context, path, "parameters", stored);
    parameters = Object.fromEntries(fields.keys().map((name) => [name, fields.integer(name) ?? 0]));
  }
  if (parameters.negbandpass === undefined && parameters.neghighpass === undefined) return parameters;
  const { negbandpass, neghighpass, ...current } = parameters;
  if (negbandpass) current.bandpass = (current.bandpass ?? 0) - negbandpass;
  if (neghighpass) current.highpass = (current.highpass ?? 0) - neghighpass;
  return current;
}

function decodeUnit(context: Context, path: Path, stored: unknown, units: Unit[]): void {
  const fields = new Fields(context, path, "a unit", stored);
  const unit: Unit = { type: fields.text("type"), parameters: {} };
  units.push(unit);
  const id = fields.integer("id");
  if (id) unit.id = id;
  unit.parameters = decodeParameters(context, [...path, "parameters"], fields.take("parameters") ?? {});
  const varargs = fields.integers("varargs");
  if (varargs.length > 0) unit.varargs = varargs;
  if (fields.truth("disabled")) unit.disabled = true;
  const comment = fields.text("comment");
  if (comment) unit.comment = comment;
  withExtras(unit, fields);
}

/** Settings of Sointu's editor. Its JSON has them in mixed case and with every zero, but its YAML needs lower case. */
function takeEditorSettings(fields: Fields): [string, unknown][] {
  const [threads, midi] = [fields.take("threadmaskm1"), fields.take("midi")];
  const settings: [string, unknown][] = threads ? [["threadmaskm1", threads]] : [];
  if (!isMapping(midi)) return midi ? [...settings, ["midi", midi]] : settings;
  const chosen = Object.entries(midi).flatMap(([key, value]) => (value ? [[key.toLowerCase(), value]] : []));
  return chosen.length > 0 ? [...settings, ["midi", Object.fromEntries(chosen)]] : settings;
}

function decodeInstrument(context: Context, stored: unknown, isLast: boolean): void {
  const path = ["patch", context.patch.length];
  const fields = new Fields(context, path, "an instrument", stored);
  const name = fields.text("name");
  const instrument: Instrument = { ...(name ? { name } : {}), numVoices: 1, units: [] };
  context.patch.push(instrument);
  const comment = fields.text("comment");
  if (comment) instrument.comment = comment;
  instrument.numVoices = fields.integer("numvoices") ?? 1;
  if (fields.truth("mute")) instrument.mute = true;
  const units = fields.list("units");
  if (!units && isLast) fields.fail("units", `the instrument has no units; ${CUT_OFF}`);
  units?.forEach((unit, index) => {
    decodeUnit(context, [...path, "units", index], unit, instrument.units);
  });
  if (units && isLast) assertLastUnitWhole(context, path, units, instrument.units.at(-1));
  withExtras(instrument, fields, takeEditorSettings(fields));
}

/** A file cut after the `type` line of its last unit is still YAML, and may even leave the stack empty. */
function assertLastUnitWhole(context: Context, path: Path, stored: unknown[], last: Unit | undefined): void {
  const hasParameters = (unit: unknown): boolean => valueAt(unit, "parameters") != null;
  if (!last || last.disabled || hasParameters(stored.at(-1)) || !stored.slice(0, -1).every(hasParameters)) return;
  const endsInTypeKey = valueAt(stored.at(-1), "type") === null;
  if (endsInTypeKey || unitDefinition(last.type)?.parameters.some(({ kind }) => kind === "knob")) {
    fail(context, [...path, "units", stored.length - 1], `the last unit has no parameters; ${CUT_OFF}`);
  }
}

export function decodePatch(context: Context, stored: unknown[]): Patch {
  stored.forEach((instrument, index) => {
    decodeInstrument(context, instrument, index === stored.length - 1);
  });
  return context.patch;
}

/** Sointu's JSON has a pattern as the base64 of its bytes. */
export function decodePattern(context: Context, path: Path, stored: unknown): number[] {
  const what = `pattern ${path.at(-1)}`;
  if (stored === null) return [];
  if (stored instanceof Uint8Array) return [...stored];
  if (Array.isArray(stored)) return integersOf(context, path, what, stored);
  if (typeof stored === "string" && stored.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(stored)) {
    return Array.from(atob(stored), (character) => character.charCodeAt(0));
  }
  return fail(context, path, `${what} must be a list of notes or their base64, but is ${describe(stored)}`);
}

function decodeTrack(context: Context, path: Path, stored: unknown): Track {
  const fields = new Fields(context, path, "a track", stored);
  const track: Track = {
    numVoices: fields.integer("numvoices") ?? 1,
    order: fields.integers("order"),
    patterns: (fields.list("patterns") ?? []).map((each, at) =>
      decodePattern(context, [...path, "patterns", at], each),
    ),
  };
  if (fields.truth("effect")) track.effect = true;
  return withExtras(track, fields);
}

function decodeScore(context: Context, stored: unknown): Score {
  const fields = new Fields(context, ["score"], "score", stored);
  const tracks = (fields.list("tracks") ?? []).map((each, at) => decodeTrack(context, ["score", "tracks", at], each));
  const rowsPerPattern =
    fields.integer("rowsperpattern") ?? fields.fail("rowsperpattern", `the score has no rowsperpattern; ${CUT_OFF}`);
  // As in Sointu, 0 is the same as absent.
  const length = fields.integer("length") || (tracks[0]?.patterns.length ?? 0);
  return withExtras<Score>({ rowsPerPattern, length, tracks }, fields);
}

export function decodeSong(context: Context, stored: unknown): Song {
  const fields = new Fields(context, [], "a song", stored);
  const missing = (key: string): never => {
    const last = [...(context.spots().children?.keys() ?? [])].at(-1) ?? key;
    return fields.fail(String(last), `the song has no ${key}; ${CUT_OFF}`);
  };
  const bpm = fields.integer("bpm") ?? fields.fail("bpm", "the song has no bpm");
  const rowsPerBeat = fields.integer("rowsperbeat") || 4;
  const [score, patch] = [fields.take("score") ?? missing("score"), fields.list("patch") ?? missing("patch")];
  const song: Song = { bpm, rowsPerBeat, score: decodeScore(context, score), patch: decodePatch(context, patch) };
  return withExtras(song, fields);
}
