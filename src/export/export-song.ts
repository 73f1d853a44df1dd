import type { Song } from "../song/types.ts";
import type {
  Arch,
  BackEnd,
  Compressor,
  Encoding,
  ExportedFile,
  OperatingSystem,
  Player,
  Settings,
} from "./back-end.ts";
import { planSong } from "./plan/plan.ts";
import { remembering } from "./search.ts";

export const ARCHS: readonly Arch[] = ["wasm", "js", "html", "386", "amd64"];
export const OPERATING_SYSTEMS: readonly OperatingSystem[] = ["windows", "linux", "darwin"];
export const DEFAULT_TRIALS = 300;

export interface ExportOptions {
  arch: Arch;
  /** Measures what the search makes small, such as the length after Brotli. Without it there is no search. */
  compress?: Compressor;
  /** How many other encodings to try, each at the cost of one compression. 300 by default. */
  trials?: number;
  /** `speed`, for `wasm` and `js`, exports the compiled engine as a streaming player. `size` by default. */
  optimize?: "size" | "speed";
  /** For `386` and `amd64`. `linux` by default. */
  os?: OperatingSystem;
  /** For the title of a page and the comments of assembly. */
  name?: string;
  /** 16-bit samples in place of floats. */
  pcm16?: boolean;
  /** Starts each group of sync values with the fractional row. */
  rowSync?: boolean;
  /** A whole sample bank as 16-bit words, of which the player embeds those that the song reads. */
  samples?: Int16Array;
  /** @internal For measuring and testing an encoding that the search might not choose. */
  encoding?: Encoding;
}

export interface Export {
  files: ExportedFile[];
  /** Of the player itself, in bytes. Without `compress` the two are equal. */
  size: number;
  compressedSize: number;
  warnings: string[];
}

function assertAmong(option: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw new RangeError(`${option} is ${value}, but must be one of ${choices.join(", ")}`);
}

export function settingsFrom(options: ExportOptions): Settings {
  const { arch, compress, trials = DEFAULT_TRIALS, os = "linux", name = "song", samples, encoding } = options;
  assertAmong("arch", arch, ARCHS);
  assertAmong("os", os, OPERATING_SYSTEMS);
  assertAmong("optimize", options.optimize ?? "size", ["size", "speed"]);
  if (!Number.isInteger(trials) || trials < 0) throw new RangeError(`trials is ${trials}, but must be 0 or more`);
  return {
    ...{ arch, os, name, samples, encoding },
    pcm16: options.pcm16 ?? false,
    rowSync: options.rowSync ?? false,
    compress: compress ? remembering(compress) : (bytes) => bytes.length,
    trials: compress ? trials : 0,
  };
}

export async function loadBackEnd({ arch, optimize }: ExportOptions): Promise<BackEnd> {
  if (optimize === "speed") return (await import("./speed/back-end.ts")).speed;
  if (arch === "386" || arch === "amd64") return (await import("./x86/index.ts")).x86;
  return (await import("./web/back-ends.ts"))[arch];
}

const measure = ({ files, bytes, warnings }: Player, { compress }: Settings): Export => ({
  files,
  size: bytes.length,
  compressedSize: compress(bytes),
  warnings,
});

/**
 * A song and just as much of a synthesizer as it needs, as files. The same input always gives the same files.
 * @throws SongError if the song has errors, and ExportError if the target cannot play it.
 */
export async function exportSong(song: Song, options: ExportOptions): Promise<Export> {
  const settings = settingsFrom(options);
  const backEnd = await loadBackEnd(options);
  return measure(await backEnd.player(planSong(song), settings), settings);
}

/** The whole synthesizer with no song, for a program that loads patches and plays notes itself. */
export async function exportLibrary(options: ExportOptions): Promise<Export> {
  const settings = settingsFrom({ name: "timbrel", ...options });
  return measure(await (await loadBackEnd(options)).library(settings), settings);
}
