import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { AUDIO_FILE_TYPES, type AudioFileType } from "../../audio/files/file-types.ts";
import { SAMPLE_FORMATS, type SampleFormat } from "../../audio/pcm/format.ts";
import { UsageError } from "../verb.ts";

export type SongFileType = "yaml" | "json" | "midi";
export type OutputType = AudioFileType | SongFileType;

export interface ConvertFlags {
  output: string;
  type?: OutputType;
  format?: SampleFormat;
  rate?: number;
  channels?: number;
  dither: boolean;
  bitrate?: number;
  quality?: number;
}

const OUTPUT_TYPES: readonly OutputType[] = [...AUDIO_FILE_TYPES, "yaml", "json", "midi"];
const SHORT_EXTENSIONS: Record<string, OutputType> = { ".yml": "yaml", ".mid": "midi" };
const TYPES_BY_FLAG = {
  format: ["wav", "raw", "flac"],
  rate: AUDIO_FILE_TYPES,
  channels: AUDIO_FILE_TYPES,
  bitrate: ["mp3"],
  quality: ["ogg"],
} satisfies Record<string, readonly OutputType[]>;

function numberMatching(pattern: RegExp, advice: string): (text: string) => number {
  return (text) => {
    if (pattern.test(text)) return Number(text);
    throw new InvalidArgumentError(advice);
  };
}

export function addConvertOptions(command: Command): Command {
  const whole = numberMatching(/^[1-9]\d*$/, "Give a whole number above 0.");
  return command
    .requiredOption(
      "-o, --output <file>",
      `.yml, .json, .mid, .${AUDIO_FILE_TYPES.join(", .")}, or - for standard output`,
    )
    .addOption(new Option("--type <type>", "the file type, whatever the extension").choices(OUTPUT_TYPES))
    .addOption(new Option("--format <format>", "the sample format; by default the input's").choices(SAMPLE_FORMATS))
    .option("--rate <hertz>", "resample", whole)
    .option("--channels <count>", "mix down, or spread mono", whole)
    .option("--no-dither", "round to an integer format without dither")
    .option("--bitrate <kbit/s>", "for MP3", whole)
    .option("--quality <-1..10>", "for Ogg Vorbis", numberMatching(/^-?\d+(\.\d+)?$/, "Give a number."));
}

export function isAudioType(type: OutputType): type is AudioFileType {
  return AUDIO_FILE_TYPES.some((audio) => audio === type);
}

/** Undefined for standard output and devices, where the input decides. */
export function outputTypeOf({ output, type }: ConvertFlags): OutputType | undefined {
  const extension = extname(output).toLowerCase();
  const chosen = type ?? SHORT_EXTENSIONS[extension] ?? OUTPUT_TYPES.find((each) => extension === `.${each}`);
  if (chosen || output === "-" || output.startsWith("/dev/")) return chosen;
  throw new UsageError(
    `cannot tell what to write to ${output}: end it in .yml, .json, .mid, .${AUDIO_FILE_TYPES.join(", .")}, or give --type`,
  );
}

export function checkFlags(flags: ConvertFlags, type: OutputType): void {
  for (const [flag, types] of Object.entries<readonly OutputType[]>(TYPES_BY_FLAG)) {
    if (flag in flags && !types.includes(type))
      throw new UsageError(`--${flag} is for ${types.join(", ")}, not ${type}`);
  }
  if (flags.output === "-" && process.stdout.isTTY && type !== "yaml" && type !== "json") {
    throw new UsageError("standard output is a terminal: pipe it, or name a file");
  }
}
