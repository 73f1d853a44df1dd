import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { songSeconds } from "timbrel";
import { loadSong } from "timbrel/node";
import { findShared, geometricMean } from "../support/measure.ts";
import { compareWithSointu, SOINTU } from "../support/render-times.ts";
import { repeated, saveSong } from "../support/songs.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "generated patches full of feedback and short delays, two minutes each, against Sointu";
export const peers = { sointu: SOINTU };

const SECONDS = 120;

export async function run(context: BenchContext): Promise<void> {
  const folder = findShared("reference/sointu/mixed");
  if (!folder) return console.log("../shared is missing, so there is nothing to measure.");
  const songs: string[] = [];
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".yml") && context.wants(name))) {
    const song = await loadSong(join(folder, name));
    songs.push(
      saveSong(context.scratch, basename(name, ".yml"), repeated(song, Math.ceil(SECONDS / songSeconds(song)))),
    );
  }
  const ratios = compareWithSointu(context, songs);
  if (ratios.length === 0) return;
  const [mean, least] = [geometricMean(ratios), Math.min(...ratios)];
  context.goal(
    "geometric mean at least 25 × Sointu",
    `${mean.toFixed(1)} × (the least is ${least.toFixed(1)} ×)`,
    mean >= 25,
  );
}
