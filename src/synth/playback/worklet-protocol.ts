import type { Song } from "../../song/types.ts";

export const PROCESSOR_NAME = "timbrel-song";

export interface WorkletSetup {
  song: Song;
  samples: Int16Array | undefined;
  loop: boolean;
}

export type ToWorklet =
  { type: "stop"; fadeSeconds: number } | { type: "seek"; row: number } | { type: "song"; song: Song };

export type FromWorklet = { type: "row"; row: number } | { type: "ended" } | { type: "failed"; message: string };
