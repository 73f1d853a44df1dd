import { basename } from "node:path";
import { loadSong } from "timbrel/node";
import { findSongs, geometricMean, startTable } from "../support/measure.ts";
import { timeRenders } from "../support/render-times.ts";
import { repeated, saveSong } from "../support/songs.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "`timbrel render` on two threads, and on as many as it chooses, against one";

const REPEATS = 4;
/** Where the default chooses one thread, the two commands do the same work and differ by this much in noise. */
const NOISE = 0.05;

export async function run({ scratch, wants, goal }: BenchContext): Promise<void> {
  const printRow = startTable(
    "song",
    `${REPEATS} repeats, s`,
    "two threads, ×",
    "default, ×",
    "as it is, s",
    "default, ×",
  );
  const [byTwo, byDefault]: [number[], number[]] = [[], []];
  for (const path of findSongs().filter((path) => wants(basename(path)))) {
    const long = saveSong(scratch, "long", repeated(await loadSong(path), REPEATS));
    const commands = [[long, "--threads", "1"], [long, "--threads", "2"], [long], [path, "--threads", "1"], [path]];
    const [one, two, chosen, shortOne, shortChosen] = timeRenders(scratch, commands, 5).map(({ seconds }) => seconds);
    byTwo.push(one / two);
    byDefault.push(one / chosen, shortOne / shortChosen);
    printRow(
      basename(path, ".yml"),
      ...[one, one / two, one / chosen, shortOne, shortOne / shortChosen].map((x) => x.toFixed(2)),
    );
  }
  if (byTwo.length === 0) return;
  const [mean, least] = [geometricMean(byTwo), Math.min(...byDefault)];
  goal("two threads at least 1.5 × one (geometric mean)", `${mean.toFixed(2)} ×`, mean >= 1.5);
  goal("the default never slower than one thread", `at least ${least.toFixed(2)} ×`, least >= 1 - NOISE);
}
