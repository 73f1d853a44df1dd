import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { AUDIO_FILE_TYPES, type AudioFileType, audioFileTypeOf } from "../../audio/files/file-types.ts";
import { MAX_SAMPLE_RATE, SAMPLE_FORMATS, type SampleFormat } from "../../audio/pcm/format.ts";
import { resolveOutputPath } from "../../node/whole-file.ts";
import { numberFrom, parseNumber, parseTime } from "../numbers.ts";
import { UsageError } from "../verb.ts";

export interface RenderFlags {
  output: string;
  type?: AudioFileType;
  format?: SampleFormat;
  rate?: number;
  dither: boolean;
  bitrate?: number;
  quality?: number;
  from?: number;
  to?: number;
  stems?: boolean;
  sync?: string;
  rowSync?: boolean;
  samples?: string;
  engine: "fast" | "reference";
  threads?: number;
  profile?: boolean;
  quiet?: boolean;
}

function parseRate(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_SAMPLE_RATE) return Number(text);
  throw new InvalidArgumentError(`Give a whole number of hertz, such as 48000, up to ${MAX_SAMPLE_RATE}.`);
}

export function addRenderOptions(command: Command): Command {
  return command
    .requiredOption("-o, --output <file>", `.${AUDIO_FILE_TYPES.join(", .")}, or - for standard output`)
    .addOption(new Option("--type <type>", "the file type, whatever the extension").choices(AUDIO_FILE_TYPES))
    .addOption(new Option("--format <format>", "the sample format; f32 unless FLAC").choices(SAMPLE_FORMATS))
    .option("--rate <hertz>", "resample from 44100", parseRate)
    .option("--no-dither", "round to an integer format without dither")
    .option("--bitrate <kbit/s>", "for MP3", parseNumber)
    .option("--quality <-1..10>", "for Ogg Vorbis", parseNumber)
    .option("--from <time>", "start here: seconds, or m:ss", parseTime)
    .option("--to <time>", "stop here", parseTime)
    .option("--stems", "also write each instrument alone, beside the output")
    .option("--sync <file>", "write what the sync units record, as float32")
    .option("--row-sync", "start each group of sync values with the row")
    .option("--samples <bank>", "the bank of the sample oscillators, such as gm.dls")
    .addOption(new Option("--engine <name>", "the synthesizer").choices(["fast", "reference"]).default("fast"))
    .option(
      "--threads <count>",
      "use at most this many; by default all cores, where that pays",
      numberFrom(1, 999, "whole number"),
    )
    .option("--profile", "show where the time goes, on one thread")
    .option("-q, --quiet", "print only warnings and errors");
}

const isDevice = (path: string): boolean => path === "-" || (path.startsWith("/dev/") && !extname(path));

export function outputTypeOf({ output, type }: RenderFlags): AudioFileType {
  const chosen = type ?? audioFileTypeOf(output) ?? (isDevice(output) ? "wav" : undefined);
  if (chosen) return chosen;
  throw new UsageError(
    `cannot tell what to write to ${output}: end it in .${AUDIO_FILE_TYPES.join(", .")}, or give --type`,
  );
}

/** Refuses to write one file twice, or over an input. */
export function checkPaths(inputs: (string | undefined)[], outputs: (string | undefined)[]): void {
  const taken = new Set(inputs.map((path) => path && path !== "-" && resolveOutputPath(path)));
  for (const path of outputs) {
    if (path === undefined || path === "/dev/null") continue;
    const place = path === "-" ? path : resolveOutputPath(path);
    if (taken.has(place)) throw new UsageError(`${path} is named twice: each output needs a file of its own`);
    if (path === "-" && process.stdout.isTTY)
      throw new UsageError("standard output is a terminal: pipe it, or name a file");
    taken.add(place);
  }
}

export function checkFlags(flags: RenderFlags): void {
  const { output, from = 0, to = Infinity, stems, sync, rowSync, engine, threads = 1, profile } = flags;
  if (profile && (stems || engine !== "fast" || threads > 1)) {
    throw new UsageError(
      "--profile times one render of the fast engine on one thread: drop --stems, --engine and --threads",
    );
  }
  if (to <= from) throw new UsageError(`--to (${to} s) must be later than --from (${from} s)`);
  if (rowSync && sync === undefined) throw new UsageError("--row-sync needs --sync FILE to write to");
  if (stems && isDevice(output)) {
    throw new UsageError("--stems writes several files, so -o must name a file");
  }
}
