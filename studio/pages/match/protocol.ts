import type { Match, MatchOptions } from "timbrel/match";

export type Settings = Pick<MatchOptions, "seconds" | "seed" | "maxUnits" | "start" | "concertPitch" | "name">;

/** One worker leads the search, and reaches each of the others through a port. */
export type ToWorker =
  | { type: "serve"; port: MessagePort }
  | { type: "lead"; file: File; settings: Settings; ports: MessagePort[] }
  | { type: "stop" };

/** A match, with the spectrograms of the recording and of itself. */
export interface Sighting {
  match: Match;
  pictures: [recording: ImageData, match: ImageData];
  /** What the instrument adds to an empty player. Only the last sighting has it. */
  bytes?: number;
}

export type FromWorker =
  | { type: "message"; text: string }
  | { type: "progress"; done: number; sighting: Sighting | undefined }
  | { type: "end"; sighting: Sighting }
  | { type: "error"; text: string };
