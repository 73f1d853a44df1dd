import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Forth, ForthStream, synthWords } from "timbrel/forth";
import { median, ROOT, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "an integer loop in Forth against synstack's machine, and the Forth examples";
export const peers = { "synstack-forth": "synstack's REPL, which reads Forth from standard input" };

const LOOP = ": bench 0 0 begin swap over + swap 1 + dup 20000000 == until drop ; bench .\n";
const SUM = "542894464";
const RUNS = 5;

/** Wall seconds of a REPL that is given the loop, from start to exit. */
function timeLoop(command: string): number {
  const started = performance.now();
  const { stdout, stderr } = spawnSync("sh", ["-c", command], { input: LOOP, encoding: "utf8" });
  if (!stdout.includes(SUM)) throw new Error(`${command} did not print ${SUM}: ${stderr}`);
  return (performance.now() - started) / 1000;
}

function benchLoop({ peers, goal }: BenchContext): void {
  const peer = peers["synstack-forth"];
  const commands = [`"${process.execPath}" "${join(ROOT, "dist/cli.js")}" forth`, ...(peer ? [peer] : [])];
  const runs = Array.from({ length: RUNS }, () => commands.map(timeLoop));
  const [ours, theirs] = commands.map((_, index) => median(runs.map((times) => times[index]!))) as [number, number?];
  const printRow = startTable("20 million passes", "seconds, start to exit");
  printRow("timbrel forth", ours.toFixed(3));
  if (theirs === undefined) console.log("Give --synstack-forth to compare.");
  else {
    printRow("synstack", theirs.toFixed(3));
    goal("at most twice synstack's time", `${(ours / theirs).toFixed(2)} × its time`, ours <= 2 * theirs);
  }
}

function benchExamples(): void {
  const printRow = startTable("120 s of", "× real time");
  for (const name of ["acid.fs", "harp.fs"]) {
    const started = performance.now();
    const forth = new Forth({ addOns: [synthWords] });
    forth.run(readFileSync(join(ROOT, "examples/forth", name), "utf8"));
    const stream = new ForthStream(forth, { seconds: 120 });
    for (const block = new Float32Array(8192); stream.read(block) > 0; );
    printRow(name, (120_000 / (performance.now() - started)).toFixed(0));
  }
}

export function run(context: BenchContext): void {
  if (context.wants("loop")) benchLoop(context);
  if (context.wants("examples")) benchExamples();
}
