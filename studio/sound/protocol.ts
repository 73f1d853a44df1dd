import type { Patch, Song } from "timbrel/song";
import type { CompiledPatch, RowRange } from "timbrel/synth";

export const PLAYER_NAME = "timbrel-studio";
export const TAP_NAME = "timbrel-tap";
export const SAMPLE_RATE = 44100;

/** A song without its patch. */
export type Arrangement = Omit<Song, "patch">;

export interface KnobTurn {
  instrument: number;
  unit: number;
  name: string;
  value: number;
}

export type ToPlayer =
  | { type: "patch"; compiled: CompiledPatch; arrangement: Arrangement; volumes: number[] }
  | { type: "arrangement"; arrangement: Arrangement }
  | { type: "knobs"; turns: KnobTurn[] }
  | { type: "volumes"; volumes: number[] }
  | { type: "samples"; samples: Int16Array }
  | { type: "play"; row: number }
  | { type: "loop"; range: RowRange | undefined }
  | { type: "press"; key: string; firstVoice: number; voices: number; note: number; gain: number }
  | { type: "release"; key: string }
  | { type: "preview"; compiled: CompiledPatch; arrangement: Arrangement }
  | { type: "stop" | "panic" | "end-preview" };

/** Times are those of the AudioContext, in seconds. */
export type FromPlayer =
  | { type: "row"; row: number; time: number }
  | { type: "ended" }
  | { type: "load"; share: number }
  | { type: "fault"; message: string; instrument: number | undefined };

export interface CompileRequest {
  patch: Patch;
  bpm: number;
  /** Left out while the bank stays the same. */
  samples?: Int16Array | undefined;
}
