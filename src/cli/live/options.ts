import { type Command, InvalidArgumentError } from "commander";
import { LIVE_LIMITS } from "../../live/language/limits.ts";
import { addDeviceOptions, type DeviceFlags } from "../play/listen.ts";
import { UsageError } from "../verb.ts";

export interface LiveFlags extends DeviceFlags {
  bpm: number;
  seed?: number;
  beats?: number;
  trace?: boolean;
  output?: string;
  tail?: number;
  rowsPerBeat?: number;
  samples?: string;
}

const number =
  (wanted: string, accepts: (value: number) => boolean) =>
  (text: string): number => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return value;
  };

const tempo = number(`above 0 and at most ${LIVE_LIMITS.bpm}`, (bpm) => bpm > 0 && bpm <= LIVE_LIMITS.bpm);
const seed = number("a whole number from 0 to 4294967295", (value) => value === value >>> 0);
const beats = number("above 0", (value) => value > 0);
const seconds = number("0 or more", (value) => value >= 0);
const rows = number("a whole number from 1", (value) => Number.isInteger(value) && value >= 1);

export function addLiveOptions(command: Command): Command {
  command
    .option("--bpm <n>", "the tempo to start with", tempo, 120)
    .option("--seed <n>", "makes chance repeat itself", seed)
    .option("--beats <n>", "ends after so many beats", beats)
    .option("--trace", "prints each event as a line of JSON, instead of playing")
    .option(
      "-o, --output <file>",
      "writes an audio file, or a .yml or .json song, instead of playing; - is standard output",
    )
    .option("--tail <seconds>", "adds time to the output for the last notes to fade", seconds)
    .option("--rows-per-beat <n>", "of a song; by default the fewest that keep the timing", rows)
    .option("--samples <bank>", "the DLS bank that sample oscillators read")
    .option("-q, --quiet", "prints only errors and warnings");
  return addDeviceOptions(command);
}

export const isSongPath = (path: string | undefined): boolean => /\.(ya?ml|json)$/i.test(path ?? "");

export function checkLiveFlags({ beats, trace, output, tail, rowsPerBeat }: LiveFlags): void {
  if ((trace || output !== undefined) && beats === undefined) {
    throw new UsageError(`${trace ? "--trace" : "-o"} needs --beats, as a program may never end`);
  }
  if (trace && output === "-") throw new UsageError("--trace and -o - would both write to standard output");
  if (tail !== undefined && output === undefined) throw new UsageError("--tail needs -o");
  if (rowsPerBeat !== undefined && !isSongPath(output)) throw new UsageError("--rows-per-beat needs a song as -o");
}
