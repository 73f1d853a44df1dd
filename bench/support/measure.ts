import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const COMMAND = join(ROOT, "dist/cli.js");

/** A path in the reference material beside the checkout, if it is there. */
export function findShared(...parts: string[]): string | undefined {
  const path = join(ROOT, "../shared", ...parts);
  return existsSync(path) ? path : undefined;
}

/** The real songs of the reference material, or without it the demo song. */
export function findSongs(): string[] {
  const folder = findShared("reference/sointu/songs");
  if (!folder) {
    console.log("../shared is missing, so only the demo song is measured.");
    return [join(ROOT, "examples/demo.yml")];
  }
  return readdirSync(folder)
    .filter((name) => name.endsWith(".yml"))
    .map((name) => join(folder, name));
}

function timeProcess(program: string, args: string[]) {
  const started = performance.now();
  const result = spawnSync(program, args, { stdio: ["ignore", "ignore", "pipe", "pipe"], encoding: "utf8" });
  const seconds = (performance.now() - started) / 1000;
  if (result.status !== 0) throw new Error(`${[program, ...args].join(" ")} failed: ${result.error ?? result.stderr}`);
  return { seconds, report: result.output[3] ?? "" };
}

/** Wall seconds of the built `timbrel` command, from start to exit. */
export const runTimbrel = (args: string[]): number => timeProcess(process.execPath, [COMMAND, ...args]).seconds;

/** Wall seconds of a peer's shell command, with `args` appended. */
export const runPeer = (command: string, args: string[]): number =>
  timeProcess("sh", ["-c", `${command} "$@"`, "peer", ...args]).seconds;

/** Runs the built command and has it report what it used. */
export function profileTimbrel(args: string[]): { seconds: number; cpuSeconds: number; peakMegabytes: number } {
  const probe = join(ROOT, "bench/support/report-usage.cjs");
  const { seconds, report } = timeProcess(process.execPath, ["--require", probe, COMMAND, ...args]);
  return { seconds, ...JSON.parse(report) };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Prints a table's head and returns what prints a row, so that slow suites show results as they come. */
export function startTable(...headings: string[]): (...cells: (string | number)[]) => void {
  const printRow = (...cells: (string | number)[]): void => {
    const padded = cells.map((cell, column) =>
      column === 0 ? String(cell).padEnd(28) : String(cell).padStart(Math.max(10, headings[column]?.length ?? 0)),
    );
    console.log(padded.join("  "));
  };
  printRow(...headings);
  return printRow;
}
