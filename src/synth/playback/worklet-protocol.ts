import type { Song } from "../../song/types.ts";
import type { CompiledPatch } from "../fast/compile-patch.ts";

export const PROCESSOR_NAME = "timbrel-song";

/** Compiling takes longer than the audio thread can spare, so the page does it. */
export interface PreparedSong {
  song: Song;
  compiled: CompiledPatch;
}

export interface WorkletSetup extends PreparedSong {
  samples: Int16Array | undefined;
  loop: boolean;
}

export type ToWorklet =
  { type: "stop"; fadeSeconds: number } | { type: "seek"; row: number } | ({ type: "song" } & PreparedSong);

export type FromWorklet = { type: "row"; row: number } | { type: "ended" } | { type: "failed"; message: string };
