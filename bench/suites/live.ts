import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { VirtualMachine } from "timbrel/live";
import { build } from "tsdown";
import { median, ROOT, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "events a second of the live-coding scheduler, and the size of the language";

const RUNS = 5;
const EVENTS = 2_000_000;

/** In millions per second of CPU time. Out of step, no two processes are ever due together. */
function measure(processes: number, inStep: boolean): number {
  let events = 0;
  const vm = new VirtualMachine().addInstruments({ kick: () => void events++ });
  for (let index = 0; index < processes; index++) {
    vm.run([inStep ? [] : [index / processes / 4, "@wait"], "@loop", ["@kick", 0.25, "@wait"]], false);
  }
  const before = process.cpuUsage();
  for (let slice = 0; slice < EVENTS / processes; slice++) vm.resume(0.25);
  const { user, system } = process.cpuUsage(before);
  if (events !== EVENTS) throw new Error(`expected ${EVENTS} events, but counted ${events}`);
  return events / (user + system);
}

/** What a bundler makes of importing only `VirtualMachine` from the build. */
async function gzippedBytes(scratch: string): Promise<number> {
  const entry = join(scratch, "entry.js");
  writeFileSync(entry, `export { VirtualMachine } from ${JSON.stringify(join(ROOT, "dist/live.js"))};`);
  const outDir = join(scratch, "bundle");
  await build({ config: false, entry, outDir, minify: true, dts: false, fixedExtension: true, logLevel: "error" });
  return gzipSync(readFileSync(join(outDir, "entry.mjs")), { level: 9 }).length;
}

export async function run({ scratch, goal }: BenchContext): Promise<void> {
  const printRow = startTable("processes", "million events/s in step", "out of step");
  let rate = 0;
  for (const processes of [1, 100, 10_000]) {
    const ratesOf = (inStep: boolean): number => median(Array.from({ length: RUNS }, () => measure(processes, inStep)));
    rate = ratesOf(true);
    printRow(processes, rate.toFixed(1), ratesOf(false).toFixed(1));
  }
  goal("at least 2 million events a second with 10,000 processes", `${rate.toFixed(1)} million`, rate >= 2);
  const bytes = await gzippedBytes(scratch);
  goal("language and scheduler at most 8 kB gzipped", `${bytes} bytes`, bytes <= 8000);
}
