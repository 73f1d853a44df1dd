import { execFile } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { isEmulated } from "../../test/support/x86-player.ts";
import { findShared, findSongs, ROOT, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";
import { TARGETS } from "../support/targets.ts";

export const summary = "whether every target plays the real songs as Sointu does, by fingerprint (slow; on all cores)";

const CHECK_PLAYER = join(ROOT, "bench/support/check-player.ts");

export async function run({ wants, scratch, goal }: BenchContext): Promise<void> {
  if (!findShared("tools")) return console.log("../shared is missing, and with it the songs and their fingerprints.");
  const cases = Object.keys(TARGETS)
    .flatMap((target) => findSongs().map((path) => ({ target, path, name: `${target} ${basename(path, ".yml")}` })))
    .filter(({ name }) => wants(name));
  if (cases.length === 0) return;
  const printRow = startTable("player", "bytes", "mean dB", "matches");
  const pending = cases.values();
  let matching = 0;
  const work = async (): Promise<void> => {
    for (const { target, path, name } of pending) {
      const note = target === "386" && isEmulated(scratch, target) ? ", as 64-bit code" : "";
      const args = [...process.execArgv, CHECK_PLAYER, target, path, mkdtempSync(join(scratch, "player-"))];
      const { bytes, meanDb, matches } = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
      printRow(name + note, bytes, meanDb.toFixed(3), matches ? "yes" : "NO");
      if (matches) matching++;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  goal("every player matches", `${matching} of ${cases.length}`, matching === cases.length);
}
