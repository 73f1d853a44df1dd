import type { Song } from "../song/types.ts";
import { type Compressor, ENCODINGS, type Encoding } from "./back-end.ts";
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

/** Straight code is the smallest form only of small patches, and takes long to compress for large ones. */
const MOST_UNITS_AS_STRAIGHT_CODE = 40;

/**
 * The compressed size of a player with no search, quick enough to follow an editor. An export comes out a few percent
 * smaller.
 * @throws SongError if the song has errors.
 */
export function estimateSize(song: Song, { arch = "js", compress, samples }: EstimateOptions): number {
  const plan = planSong(song);
  const sizeAs = (encoding: Encoding): number => {
    const job = createJob(plan, settingsFrom({ arch, samples, encoding }));
    if (arch === "wasm") return compress(encodeModule(playerModule(job, firstAnswers())));
    return compress(new TextEncoder().encode(moduleSource(job, firstAnswers())));
  };
  const units = song.patch.reduce((sum, instrument) => sum + instrument.units.length, 0);
  return units > MOST_UNITS_AS_STRAIGHT_CODE ? sizeAs("bytecode") : Math.min(...ENCODINGS.map(sizeAs));
}
