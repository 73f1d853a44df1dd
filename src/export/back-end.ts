import type { Plan } from "./plan/plan.ts";

export type Arch = "wasm" | "js" | "html" | "386" | "amd64";
export type OperatingSystem = "windows" | "linux" | "darwin";

/** How a web player holds the patch: as bytecode, or as straight code with a call or a whole body for each unit. */
export const ENCODINGS = ["bytecode", "calls", "inlined"] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** Gives the size of the bytes after compression. */
export type Compressor = (bytes: Uint8Array) => number;

export interface ExportedFile {
  /** With its dot, as in `.wasm`. */
  extension: string;
  content: Uint8Array | string;
}

/** The options of an export, with every default filled in. */
export interface Settings {
  arch: Arch;
  os: OperatingSystem;
  /** The song's name, for titles, comments and include guards. It can be any text. */
  name: string;
  pcm16: boolean;
  /** Each group of sync values starts with the fractional row. */
  rowSync: boolean;
  /** The sample bank, of which a player embeds the words that it reads. */
  samples: Int16Array | undefined;
  compress: Compressor;
  /** How many other encodings the search may try. */
  trials: number;
  /** Absent, the search chooses, and with no search it is bytecode. */
  encoding?: Encoding;
  /** The player is only measured, never run, and its plan may lack steps that balance the stack. */
  isSketch?: boolean;
}

export interface Player {
  files: ExportedFile[];
  /** What ends up in the intro, before compression: sizes and reports are measured on these. */
  bytes: Uint8Array;
  warnings: string[];
}

/** One target. Both methods throw an `ExportError` for what the target cannot do. */
export interface BackEnd {
  player(plan: Plan, settings: Settings): Player | Promise<Player>;
  /** The synthesizer with every unit and no song. */
  library(settings: Settings): Player | Promise<Player>;
}

/** A song or a combination of options that the target cannot do. */
export class ExportError extends Error {
  override name = "ExportError";
}

/** How messages refer to an instrument, given its index in the song's patch. */
export function nameInstrument({ index, name }: { index: number; name: string }): string {
  return `instrument ${index + 1}${name ? ` (${JSON.stringify(name)})` : ""}`;
}
