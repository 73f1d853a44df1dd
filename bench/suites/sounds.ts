import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { concat, fromSamples, measure, type Recording, readAll, sawtooth, sine, sum, triangle } from "timbrel/audio";
import { loadSong } from "timbrel/node";
import { renderSong } from "timbrel/synth";
import { findSongs, median, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "a chain of ten combinators, and the loudness meter against ffmpeg's";

const SECONDS = 300;
const RUNS = 5;

/** Each of the nine kinds of combinator, with `timed` twice, over three waves. */
function chainOfTen() {
  return concat(sum(sine(440), sawtooth(110)).timed(2), triangle(220))
    .speed(1.25)
    .iir([0.0675, 0.135, 0.0675], [1.143, -0.413])
    .delay(0.123)
    .multiply(1.5)
    .timed(2.5)
    .adsr({ attack: 0.05, decay: 0.2, sustain: 0.5, release: 0.1 })
    .repeat(SECONDS / 2.5);
}

function cpuSecondsSince(start: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

function timesRealTime(blockFrames: number): number {
  const stream = chainOfTen().stream();
  const block = new Float32Array(blockFrames);
  const start = process.cpuUsage();
  let frames = 0;
  for (let count = 1; count > 0; frames += count) count = stream.read(block);
  return frames / stream.sampleRate / cpuSecondsSince(start);
}

function benchChain({ goal }: BenchContext): void {
  for (const blockFrames of [128, 2205]) {
    const speed = median(Array.from({ length: RUNS }, () => timesRealTime(blockFrames)));
    goal(
      `ten combinators, in blocks of ${blockFrames}, at least 500 × real time`,
      `${speed.toFixed(0)} ×`,
      speed >= 500,
    );
  }
}

/** From the metadata of ffmpeg's last frame, which has more digits than its summary. */
function ffmpegLoudness({ samples, sampleRate, channels }: Recording): number {
  const input = ["-f", "f32le", "-ar", `${sampleRate}`, "-ac", `${channels}`, "-i", "-"];
  const filter = ["-af", "ebur128=metadata=1,ametadata=print:key=lavfi.r128.I:file=-"];
  const { stdout } = spawnSync("ffmpeg", ["-v", "error", ...input, ...filter, "-f", "null", "-"], { input: samples });
  return Number(/=(\S+)\s*$/.exec(String(stdout))?.[1]);
}

async function benchLoudness({ goal }: BenchContext): Promise<void> {
  if (spawnSync("ffmpeg", ["-version"]).error) return console.log("ffmpeg is missing, so loudness is not compared.");
  const songs = findSongs();
  const printRow = startTable("song", "LUFS", "ffmpeg's", "meter, × real time");
  let largest = 0;
  for (const path of songs) {
    const recording = await readAll(renderSong(await loadSong(path)));
    const sound = fromSamples(recording.samples, recording);
    const start = process.cpuUsage();
    const { integrated } = await measure(sound);
    const speed = sound.seconds! / cpuSecondsSince(start);
    const theirs = ffmpegLoudness(recording);
    largest = Math.max(largest, Math.abs(integrated - theirs));
    printRow(basename(path, ".yml"), integrated.toFixed(3), theirs.toFixed(3), speed.toFixed(0));
  }
  goal("integrated loudness within 0.1 LU of ffmpeg's", `${largest.toFixed(3)} LU at most`, largest < 0.1);
}

export async function run(context: BenchContext): Promise<void> {
  if (context.wants("chain")) benchChain(context);
  if (context.wants("loudness")) await benchLoudness(context);
}
