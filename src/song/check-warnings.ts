import { type Report, walkStack } from "./check-patch.ts";
import { nearestName } from "./nearest-name.ts";
import { type Path, plural, quote } from "./problems.ts";
import type { Extras, Patch, Song, Track, Unit } from "./types.ts";
import { isStereo, parameterOf, type UnitDefinition, unitDefinition, WAVES } from "./units.ts";
import { aimOf, isActive, type UnitPlace } from "./wiring.ts";

const KEYS = {
  song: ["bpm", "rowsperbeat", "score", "patch"],
  score: ["rowsperpattern", "length", "tracks"],
  track: ["numvoices", "effect", "order", "patterns"],
  instrument: ["name", "comment", "numvoices", "mute", "units"],
  unit: ["type", "id", "parameters", "varargs", "disabled", "comment"],
};

const listed = (items: readonly (string | number)[]): string =>
  items.length > 8 ? `${items.slice(0, 8).join(", ")} and ${items.length - 8} more` : items.join(", ");

const describePlace = ({ instrument, unit }: UnitPlace): string => `unit ${unit + 1} of instrument ${instrument + 1}`;

/** Keys of the user's own are welcome. Only one that looks like a slip of the finger is worth a warning. */
function findMisspelledKeys(owner: Extras, known: string[], path: Path, warn: Report): void {
  for (const key of Object.keys(owner.unknown ?? {})) {
    const meant = key === "midi" ? undefined : nearestName(key, known, key.length > 5 ? 2 : 1);
    if (meant) warn([...path, key.toLowerCase()], `the key ${quote(key)} has no effect; did you mean "${meant}"?`);
  }
}

function findParameterWarnings(unit: Unit, definition: UnitDefinition, path: Path, warn: Report): void {
  const names = definition.parameters.map(({ name }) => name);
  const strays = Object.keys(unit.parameters).filter((name) => !names.includes(name));
  if (strays.length > 0) {
    const absent = names.filter((name) => !(name in unit.parameters));
    const meant = strays.length === 1 ? nearestName(strays[0]!, absent, 2) : undefined;
    const message = `ignores ${listed(strays.map(quote))}, which this type of unit does not have`;
    warn([...path, "parameters", strays[0]!], message + (meant ? `; did you mean "${meant}"?` : ""));
  }
  const isGate = unit.type === "oscillator" && unit.parameters.type === WAVES.gate;
  for (const { name, kind, max } of definition.parameters) {
    const value = parameterOf(unit, name);
    if (kind !== "knob" || (isGate && (name === "color" || name === "shape"))) continue;
    const at = [...path, "parameters", name];
    if (value > max && value <= 255) warn(at, `${name} is ${value}, past its usual limit of ${max}`);
    else if (value % 1) warn(at, `${name} is ${value}, and will be rounded when it is saved`);
  }
}

function findDelayWarnings(delay: Unit, path: Path, warn: Report): void {
  const times = delay.varargs ?? [];
  const at = [...path, "varargs"];
  if (!isActive(delay))
    warn(at, `the delay has ${times.length ? "one time for two channels" : "no times"}, so it is skipped`);
  else if (isStereo(delay) && times.length % 2)
    warn(at, "a stereo delay takes its times in pairs, so the last is unused");
  const long = times.find((time) => time > 65535);
  if (long) warn(at, `the time ${long} is past the longest delay of 65535 samples`);
}

function findSendWarning(patch: Patch, place: UnitPlace): string | undefined {
  const send = patch[place.instrument]!.units[place.unit]!;
  const [id, port] = [parameterOf(send, "target"), parameterOf(send, "port")];
  const aim = aimOf(patch, place.instrument, place.unit);
  if (!aim) return `${id === 0 ? "the send has no target" : `no enabled unit has the id ${id}`}, so it reaches nothing`;
  const { numVoices, units } = patch[aim.instrument]!;
  const target = units[aim.unit]!;
  if (!isActive(target)) return `its target, ${describePlace(aim)}, is skipped, so it lands on the unit after that`;
  const lastVoice = aim.voices ? aim.voices.first + aim.voices.count : 0;
  if (lastVoice > numVoices) {
    const has = `instrument ${aim.instrument + 1} has ${plural(numVoices, "voice")}`;
    return `it feeds voice ${lastVoice}, but ${has}, so it lands in whatever instrument comes after`;
  }
  const ports = unitDefinition(target.type)?.ports.length ?? Infinity;
  if (port < ports - (isStereo(send) ? 1 : 0)) return undefined;
  const lost = port < ports ? `${port + 1} for the right signal` : port;
  return `its target, ${describePlace(aim)} (${target.type}), has no port ${lost}`;
}

const busesOf = (unit: Unit, first: number): number[] => (isStereo(unit) ? [first, first + 1] : [first]);

/** Often the only sign that a file lost its last instrument, the master effect. */
function findUnreadBus(patch: Patch, warn: Report): void {
  const active = patch.flatMap(({ units }) => units.filter(isActive));
  const readers = active.filter(({ type }) => type === "in");
  const read = new Set([0, 1, ...readers.flatMap((unit) => busesOf(unit, parameterOf(unit, "channel")))]);
  for (const [instrument, { units }] of patch.entries()) {
    for (const [index, unit] of units.entries()) {
      const isToAux = unit.type === "outaux" && parameterOf(unit, "auxgain") > 0;
      const first = isToAux ? 2 : unit.type === "aux" ? parameterOf(unit, "channel") : 0;
      if (!isActive(unit) || busesOf(unit, first).some((bus) => read.has(bus))) continue;
      warn(["patch", instrument, "units", index], `no in unit reads bus ${first}, so what goes there is never heard`);
      return;
    }
  }
}

/** `isWhole` is false for a lone instrument, which may rely on others that are not there. */
export function findPatchWarnings(patch: Patch, warn: Report, isWhole: boolean, hasErrors: boolean): void {
  const firstWithId = new Map<number, UnitPlace>();
  patch.forEach((owner, instrument) => {
    findMisspelledKeys(owner, KEYS.instrument, ["patch", instrument], warn);
    owner.units.forEach((unit, index) => {
      const [place, path] = [{ instrument, unit: index }, ["patch", instrument, "units", index]];
      findMisspelledKeys(unit, KEYS.unit, path, warn);
      if (unit.type === "" && !unit.disabled) warn(path, "the unit has no type, so it is skipped");
      const definition = unitDefinition(unit.type);
      if (!definition || unit.disabled) return;
      const earlier = unit.id ? firstWithId.get(unit.id) : undefined;
      if (earlier) warn([...path, "id"], `the id ${unit.id} is used twice: ${describePlace(earlier)} has it too`);
      else if (unit.id) firstWithId.set(unit.id, place);
      findParameterWarnings(unit, definition, path, warn);
      if (unit.type === "delay") findDelayWarnings(unit, path, warn);
      const misdirected = unit.type === "send" ? findSendWarning(patch, place) : undefined;
      if (misdirected) warn([...path, "parameters", "target"], misdirected);
    });
  });
  if (hasErrors) return;
  walkStack(patch, isWhole ? () => {} : warn, warn);
  if (isWhole) findUnreadBus(patch, warn);
}

function findTrackWarnings(track: Track, song: Song, path: Path, warn: Report): void {
  const { order, patterns } = track;
  const { length, rowsPerPattern } = song.score;
  findMisspelledKeys(track, KEYS.track, path, warn);
  const isUnused = order.length === 0 && patterns.length === 0;
  if (order.length !== length && !isUnused) {
    const result = order.length < length ? "the track holds from there on" : "the rest is not played";
    warn(
      [...path, "order"],
      `the order list has ${plural(order.length, "position")} and the song ${length}; ${result}`,
    );
  }
  const missing = [...new Set(order.slice(0, length))].filter((index) => index !== -1 && !patterns[index]);
  if (missing.length > 0)
    warn([...path, "order"], `the order list names missing patterns, which hold: ${listed(missing)}`);
  const warnOf = (comparison: string, result: string, isOff: (rows: number) => boolean): void => {
    const indexes = [...patterns.keys()].filter((index) => isOff(patterns[index]!.length));
    if (indexes.length === 0) return;
    const subject = indexes.length === 1 ? `pattern ${indexes[0]} is` : `patterns ${listed(indexes)} are`;
    warn(
      [...path, "patterns", indexes[0]!],
      `${subject} ${comparison} than ${plural(rowsPerPattern, "row")}; ${result}`,
    );
  };
  warnOf("shorter", "the missing rows hold", (rows) => rows < rowsPerPattern);
  warnOf("longer", "the extra rows are not played", (rows) => rows > rowsPerPattern);
}

export function findSongWarnings(song: Song, warn: Report, hasErrors: boolean): void {
  const { score, bpm } = song;
  findMisspelledKeys(song, KEYS.song, [], warn);
  findMisspelledKeys(score, KEYS.score, ["score"], warn);
  if (bpm % 1) warn(["bpm"], `bpm is ${bpm}, and will be rounded when it is saved`);
  if (score.tracks.length === 0) warn(["score"], "the song has no tracks, so no note is played");
  if (score.length === 0) warn(["score", "length"], "the song has a length of 0");
  score.tracks.forEach((track, index) => {
    findTrackWarnings(track, song, ["score", "tracks", index], warn);
  });
  findPatchWarnings(song.patch, warn, true, hasErrors);
}
