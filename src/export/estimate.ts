import type { Song } from "../song/types.ts";
import type { Compressor } from "./back-end.ts";
import { settingsFrom } from "./export-song.ts";
import { createJob } from "./machine/job.ts";
import { planSong } from "./plan/plan.ts";
import { encodeModule } from "./script/wasm-module.ts";
import { firstAnswers } from "./search.ts";
import { moduleSource } from "./web/javascript.ts";
import { playerModule } from "./web/webassembly.ts";

export interface EstimateOptions {
  /** `js` by default. */
  arch?: "js" | "wasm";
  compress: Compressor;
  samples?: Int16Array;
}

/**
 * The compressed size of a player with no search, quick enough to follow an editor. An export comes out a few percent
 * smaller, and up to a third for a patch of a few units, which it writes as straight code.
 * @throws SongError if the song has errors.
 */
export function estimateSize(song: Song, { arch = "js", compress, samples }: EstimateOptions): number {
  const job = createJob(planSong(song), settingsFrom({ arch, samples }));
  if (arch === "wasm") return compress(encodeModule(playerModule(job, firstAnswers())));
  return compress(new TextEncoder().encode(moduleSource(job, firstAnswers())));
}
