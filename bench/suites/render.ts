import { rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { findSongs, geometricMean, median, runPeer, runTimbrel, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "whole `timbrel render` commands on one thread, against Sointu's Go engine";
export const peers = { sointu: "Sointu on one thread, called as COMMAND SONG OUT.raw, writing stereo float32" };

const RUNS = 3;
const BYTES_PER_SECOND = 44100 * 2 * 4;

/** Every run writes a new file, so that none pays for deleting the one before. */
function timeRender(output: string, render: () => number): { seconds: number; bytes: number } {
  const seconds = render();
  const bytes = statSync(output).size;
  rmSync(output);
  return { seconds, bytes };
}

export function run({ peers, scratch, wants, goal }: BenchContext): void {
  const { sointu } = peers;
  const output = join(scratch, "song.raw");
  const printRow = startTable("song", "length, s", "Timbrel, s", "× real time", "Sointu, s", "× Sointu");
  const ratios: number[] = [];
  for (const song of findSongs().filter((path) => wants(basename(path)))) {
    const runs = Array.from({ length: RUNS }, () =>
      timeRender(output, () => runTimbrel(["render", song, "-o", output])),
    );
    const seconds = median(runs.map((run) => run.seconds));
    const length = runs[0]!.bytes / BYTES_PER_SECOND;
    const peer = sointu ? timeRender(output, () => runPeer(sointu, [song, output])) : undefined;
    if (peer && peer.bytes !== runs[0]!.bytes) throw new Error(`the two renders of ${song} differ in length`);
    if (peer) ratios.push(peer.seconds / seconds);
    const versus = peer ? [peer.seconds.toFixed(1), ratios.at(-1)!.toFixed(1)] : ["-", "-"];
    printRow(basename(song, ".yml"), length.toFixed(1), seconds.toFixed(3), (length / seconds).toFixed(0), ...versus);
  }
  if (ratios.length === 0) {
    console.log('For ratios, pass --sointu "COMMAND".');
    return;
  }
  const [mean, least] = [geometricMean(ratios), Math.min(...ratios)];
  goal("geometric mean at least 20 × Sointu", `${mean.toFixed(1)} ×`, mean >= 20);
  goal("no song under 10 × Sointu", `${least.toFixed(1)} ×`, least >= 10);
}
