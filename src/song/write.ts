import { formatJson } from "./formats/json-writer.ts";
import { Block, formatYaml } from "./formats/yaml-writer.ts";
import type { Extras, Instrument, Score, Song, Track, Unit } from "./types.ts";

export interface WriteOptions {
  /** YAML by default. */
  format?: "yaml" | "json";
}

/** Keys that Sointu leaves out when they hold nothing. */
const OPTIONAL_KEYS = ["name", "comment", "mute", "effect", "type", "id", "varargs", "disabled"];

/** Unknown keys go before a score or a list of units, where a reader will see them. */
function block(owner: Extras, known: Record<string, unknown>): Block {
  const remarks = owner.remarks ?? [];
  const isNeeded = ([key, value]: [string, unknown]): boolean =>
    !OPTIONAL_KEYS.includes(key) ||
    Boolean(Array.isArray(value) ? value.length : value) ||
    remarks.some((remark) => remark.key === key);
  const entries = Object.entries(known).filter(isNeeded);
  const unknown = Object.entries(owner.unknown ?? {}).filter(([key]) => !Object.hasOwn(known, key.toLowerCase()));
  const long = entries.findIndex(([key]) => key === "units" || key === "score");
  const at = long < 0 ? entries.length : long;
  return new Block([...entries.slice(0, at), ...unknown, ...entries.slice(at)], remarks);
}

function unitBlock(unit: Unit): Block {
  const { type, id = 0, varargs = [], disabled = false, comment = "" } = unit;
  const whole = Object.entries(unit.parameters).map(([name, value]) => [name, Math.round(value)]);
  return block(unit, { type, id, parameters: Object.fromEntries(whole), varargs, disabled, comment });
}

function instrumentBlock(instrument: Instrument): Block {
  const { name = "", comment = "", numVoices, mute = false, units } = instrument;
  return block(instrument, { name, comment, numvoices: numVoices, mute, units: units.map(unitBlock) });
}

function trackBlock(track: Track): Block {
  const { numVoices, effect = false, order, patterns } = track;
  return block(track, { numvoices: numVoices, effect, order, patterns });
}

function scoreBlock(score: Score): Block {
  const { tracks, rowsPerPattern, length } = score;
  return block(score, { tracks: tracks.map(trackBlock), rowsperpattern: rowsPerPattern, length });
}

function write(root: Block, { format = "yaml" }: WriteOptions): string {
  if (format !== "yaml" && format !== "json") throw new RangeError(`format must be "yaml" or "json", not ${format}`);
  return format === "json" ? formatJson(root) : formatYaml(root);
}

/** The text of a file that Sointu opens. It takes only whole numbers, so fractional knobs and tempos are rounded. */
export function writeSong(song: Song, options: WriteOptions = {}): string {
  const known = {
    bpm: Math.round(song.bpm),
    rowsperbeat: song.rowsPerBeat,
    score: scoreBlock(song.score),
    patch: song.patch.map(instrumentBlock),
  };
  return write(block(song, known), options);
}

/** As `writeSong`, for an instrument file. */
export function writeInstrument(instrument: Instrument, options: WriteOptions = {}): string {
  return write(instrumentBlock(instrument), options);
}
