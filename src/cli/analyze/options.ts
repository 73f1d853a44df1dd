import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { SignalOptions } from "../../hearing/signal.ts";
import { numberFrom, parseNumber, parseTime } from "../numbers.ts";
import { UsageError } from "../verb.ts";

export const TABLE_TYPES = ["png", "npy", "csv", "json"] as const;
export type TableType = (typeof TABLE_TYPES)[number];

export const FRAME_FEATURES: readonly string[] = ["mel", "spectrum", "mfcc", "deltas", "pitch", "onsets"];
export const SEGMENT_FEATURES: readonly string[] = [
  "mel",
  "power",
  "log-power",
  "energy",
  "mfcc",
  "deltas",
  "gabor",
  "inhibition",
  "kwta",
];

export interface AnalyzeFlags {
  output: string;
  type?: TableType;
  features: string[];
  channel?: number;
  from?: number;
  to?: number;
  silence?: number;
  window?: number;
  step?: number;
  bands?: number;
  low?: number;
  high?: number;
  coefficients?: number;
  fft?: number;
  htk?: boolean;
  range?: number;
  segments?: boolean;
  compatible?: boolean;
  segment?: number;
  stride?: number;
  border?: number;
  pad?: number;
  layout?: "pools" | "flat" | "flat-by-time";
  neighbours?: boolean;
  kwta?: "pool" | "layer";
  quiet?: boolean;
}

const FRAME_FLAGS = ["fft", "htk", "range"] as const;
const SEGMENT_FLAGS = [
  "segments",
  "compatible",
  "segment",
  "stride",
  "border",
  "pad",
  "layout",
  "neighbours",
  "kwta",
] as const;

function parseFeatures(text: string): string[] {
  const known = new Set([...FRAME_FEATURES, ...SEGMENT_FEATURES]);
  const names = text.split(",").map((name) => name.trim().toLowerCase());
  if (names.every((name) => known.has(name))) return [...new Set(names)];
  throw new InvalidArgumentError(`Give one or more of ${[...known].join(", ")}, with commas between.`);
}

export function addAnalyzeOptions(command: Command): Command {
  const features = `of frames: ${FRAME_FEATURES.join(", ")}; of segments: ${SEGMENT_FEATURES.join(", ")}`;
  return command
    .requiredOption("-o, --output <file>", `.${TABLE_TYPES.join(", .")}, or - for standard output`)
    .addOption(new Option("--type <type>", "the file type, whatever the extension").choices(TABLE_TYPES))
    .addOption(new Option("--features <names>", features).argParser(parseFeatures).default(["mel"], "mel"))
    .option("--channel <number>", "one channel, counted from 0, in place of the mean of all", parseNumber)
    .option("--from <time>", "start here: seconds, or m:ss", parseTime)
    .option("--to <time>", "stop here", parseTime)
    .option("--silence <ms>", "put silence in front", numberFrom(0, 60_000))
    .option("--window <ms>", "2048 samples for frames, 25 for segments", parseNumber)
    .option("--step <ms>", "512 samples for frames, 10 for segments", parseNumber)
    .option("--bands <count>", "mel bands: 128 for frames, 32 for segments", parseNumber)
    .option("--low <hertz>", "the lowest frequency of the bands, and of the pitch", parseNumber)
    .option("--high <hertz>", "the highest", parseNumber)
    .option("--coefficients <count>", "MFCCs: 20 for frames, 13 for segments", parseNumber)
    .option("-q, --quiet", "print only warnings and errors")
    .optionsGroup("Frames, as in librosa:")
    .option("--fft <samples>", "the size of the DFT; by default that of the window", parseNumber)
    .option("--htk", "HTK's mel scale, in place of Slaney's")
    .option("--range <dB>", "how far below the peak the floor lies: 80, or 0 for none", parseNumber)
    .optionsGroup("Segments, as in emer/auditory (any of these chooses them):")
    .option("--segments", "analyse segments, with the default settings")
    .option("--compatible", "give the numbers of emer/auditory 1.8.1, faults included")
    .option("--segment <ms>", "the length of a segment: 100", parseNumber)
    .option("--stride <ms>", "from one segment to the next: 100", parseNumber)
    .option("--border <steps>", "extra steps on each side: 2", parseNumber)
    .option("--pad <value>", "pad the end with this sample value", parseNumber)
    .addOption(new Option("--layout <layout>", "of the Gabor output").choices(["pools", "flat", "flat-by-time"]))
    .option("--neighbours", "let neighbouring pools inhibit each other")
    .addOption(new Option("--kwta <group>", "within what the units compete").choices(["pool", "layer"]));
}

export function tableTypeOf({ output, type }: AnalyzeFlags): TableType {
  const chosen =
    type ??
    TABLE_TYPES.find((each) => `.${each}` === extname(output).toLowerCase()) ??
    (output === "-" ? "csv" : undefined);
  if (chosen) return chosen;
  throw new UsageError(`cannot tell what to write to ${output}: end it in .${TABLE_TYPES.join(", .")}, or give --type`);
}

/** Which of the two chains the flags and features ask for. */
export function chainOf(flags: AnalyzeFlags): "frames" | "segments" {
  const reasonFor = (names: readonly (keyof AnalyzeFlags)[], otherFeatures: readonly string[]): string | undefined =>
    names.filter((name) => flags[name] !== undefined).map((name) => `--${name}`)[0] ??
    flags.features.find((name) => !otherFeatures.includes(name));
  const [frames, segments] = [reasonFor(FRAME_FLAGS, SEGMENT_FEATURES), reasonFor(SEGMENT_FLAGS, FRAME_FEATURES)];
  if (frames && segments)
    throw new UsageError(`${frames} is for frames and ${segments} for segments: ask for one kind at a time`);
  if (flags.features.includes("onsets") && flags.features.length > 1) {
    throw new UsageError("onsets have times of their own, so ask for them alone");
  }
  return segments ? "segments" : "frames";
}

export function signalOptionsOf({
  channel,
  from = 0,
  to,
  silence = 0,
}: AnalyzeFlags): SignalOptions & { startMs: number; silenceMs: number } {
  if (to !== undefined && to <= from) throw new UsageError(`--to (${to} s) must be later than --from (${from} s)`);
  return { channel, startMs: 1000 * from, endMs: to === undefined ? undefined : 1000 * to, silenceMs: silence };
}

/** The time in the file at which the analysed signal starts. */
export const originOf = ({ from = 0, silence = 0 }: AnalyzeFlags): number => from - silence / 1000;
