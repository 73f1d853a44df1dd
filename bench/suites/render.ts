import { basename } from "node:path";
import { findSongs, geometricMean } from "../support/measure.ts";
import { compareWithSointu, SOINTU } from "../support/render-times.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "whole `timbrel render` commands on one thread, against Sointu's Go engine";
export const peers = { sointu: SOINTU };

export function run(context: BenchContext): void {
  const ratios = compareWithSointu(
    context,
    findSongs().filter((path) => context.wants(basename(path))),
  );
  if (ratios.length === 0) return;
  const [mean, least] = [geometricMean(ratios), Math.min(...ratios)];
  context.goal("geometric mean at least 50 × Sointu", `${mean.toFixed(1)} ×`, mean >= 50);
  context.goal("no song under 25 × Sointu", `${least.toFixed(1)} ×`, least >= 25);
}
