import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename, join } from "node:path";
import { loadSong } from "timbrel/node";
import { findSongs, median, ROOT, startTable } from "../support/measure.ts";
import { timeRenders } from "../support/render-times.ts";
import { multiplied, repeated, saveSong } from "../support/songs.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "the wait for a render's first block, and its time with ten times the voices or the length";

const TIMES = 10;

/** Raw output has no header, so its first byte is sound. */
async function millisecondsToFirstByte(args: string[]): Promise<number> {
  const started = performance.now();
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "ignore"] });
  await once(child.stdout, "data");
  const elapsed = performance.now() - started;
  child.kill("SIGKILL");
  await once(child, "close");
  return elapsed;
}

async function firstByte(args: string[]): Promise<number> {
  const times: number[] = [];
  while (times.length < 7) times.push(await millisecondsToFirstByte(args));
  return median(times);
}

export async function run({ scratch, wants, goal }: BenchContext): Promise<void> {
  console.log(`Node alone starts and prints in ${(await firstByte(["-p", "0"])).toFixed(0)} ms.`);
  const printRow = startTable(
    "song",
    "first block, ms",
    "on one thread",
    `${TIMES} repeats, ×`,
    `${TIMES} × voices, ×`,
  );
  const waits: number[] = [];
  const growths: number[] = [];
  for (const path of findSongs().filter((path) => wants(basename(path)))) {
    const song = await loadSong(path);
    const command = [join(ROOT, "dist/cli.js"), "render", path, "-o", "-", "--type", "raw"];
    const [wait, waitAlone] = [await firstByte(command), await firstByte([...command, "--threads", "1"])];
    const larger = [repeated(song, TIMES), multiplied(song, TIMES)].flatMap((each) => each ?? []);
    const paths = [path, ...larger.map((each, index) => saveSong(scratch, `larger-${index}`, each))];
    const [base, ...rest] = timeRenders(
      scratch,
      paths.map((each) => [each, "--threads", "1"]),
      1,
    );
    const ratios = rest.map(({ seconds }) => seconds / base.seconds);
    waits.push(wait);
    growths.push(...ratios);
    printRow(basename(path, ".yml"), wait.toFixed(0), waitAlone.toFixed(0), ...ratios.map((ratio) => ratio.toFixed(1)));
  }
  if (waits.length === 0) return;
  const [longest, steepest] = [Math.max(...waits), Math.max(...growths)];
  goal("the first block within 300 ms", `${longest.toFixed(0)} ms at most`, longest <= 300);
  goal(`${TIMES} times the work in at most 11 times the time`, `${steepest.toFixed(1)} × at most`, steepest <= 11);
}
