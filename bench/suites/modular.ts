import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writeAudioFile } from "timbrel/node";
import { median, ROOT, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "eight modular voices into a 16-bit WAV file, against synstack's render demo";
export const peers = { "synstack-render": "synstack's render demo, which writes sound.wav where it is run" };

const SECONDS = 80;
const RUNS = 9;
const EXAMPLES = join(ROOT, "examples/modular");

const load = (path: string) => import(pathToFileURL(join(EXAMPLES, path)).href);

/** CPU seconds of a command, which must leave 80 s of 16-bit mono in `sound.wav`. */
function timeCommand(command: string, folder: string): number {
  const script = `rm -f sound.wav && ${command} ; times`;
  const { status, stdout, stderr } = spawnSync("sh", ["-c", script], { cwd: folder, encoding: "utf8" });
  const bytes = statSync(join(folder, "sound.wav"), { throwIfNoEntry: false })?.size ?? 0;
  if (Math.abs(bytes - 2 * 44100 * SECONDS) > 1000) throw new Error(`${command} failed with ${status}: ${stderr}`);
  // The last two figures of the shell's `times` are its children's, as user and as system.
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
}

/** CPU seconds, on all threads, to build and compile the graph, play its notes and write the file. */
async function timeLibrary(folder: string): Promise<number> {
  const [{ Performance }, choir] = [await load("performance.mjs"), await load("pieces/choir.mjs")];
  const start = process.cpuUsage();
  const { synth } = new Performance(choir, SECONDS);
  await writeAudioFile(join(folder, "sound.wav"), synth, { sampleFormat: "s16", dither: false });
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export async function run({ peers, scratch, goal }: BenchContext): Promise<void> {
  const peer = peers["synstack-render"];
  const example = `"${process.execPath}" "${join(EXAMPLES, "play.mjs")}" choir -o sound.wav --seconds ${SECONDS}`;
  const times = { library: [] as number[], process: [] as number[], peer: [] as number[] };
  for (let turn = 0; turn < RUNS; turn++) {
    times.library.push(await timeLibrary(scratch));
    times.process.push(timeCommand(example, scratch));
    if (peer) times.peer.push(timeCommand(peer, scratch));
  }
  const printRow = startTable("80 s of 8 voices", "CPU seconds", "× real time");
  const show = (name: string, runs: number[]): number => {
    printRow(name, median(runs).toFixed(3), (SECONDS / median(runs)).toFixed(0));
    return median(runs);
  };
  const library = show("compile, render and write", times.library);
  const whole = show("the same in a new process", times.process);
  if (!peer) return console.log("Give --synstack-render to compare.");
  const theirs = show("synstack", times.peer);
  const measured = `${(theirs / library).toFixed(1)} × (${(theirs / whole).toFixed(1)} × in a new process)`;
  goal("at least 3 times as fast as synstack", measured, theirs / library >= 3);
}
