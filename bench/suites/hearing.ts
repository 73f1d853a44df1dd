import { rmSync } from "node:fs";
import { join } from "node:path";
import Meyda from "meyda";
import { conform, noise, readAll, sawtooth, sum } from "timbrel/audio";
import { Hearing, MelSpectrogram, mfcc, powerToDecibels } from "timbrel/hearing";
import { writeAudioFile } from "timbrel/node";
import { median, profileTimbrel, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "MFCCs against meyda, and the memory that an hour of audio takes";

const SECONDS = 10;
const ROUNDS = 5;
const [BANDS, COEFFICIENTS] = [32, 13];

function buzz(sampleRate: number, seconds: number) {
  return conform(sum(sawtooth(220).multiply(0.3), noise().multiply(0.1)).timed(seconds), { sampleRate });
}

/** Each gives 13 MFCCs from 32 bands, for a window of 25 ms every 10 ms, and returns the number of frames. */
function contestants(samples: Float32Array, sampleRate: number): Record<string, () => number> {
  const hearing = new Hearing(sampleRate, { borderSteps: 0 });
  const { windowSamples: window, stepSamples: step } = hearing.layout;
  const spectrogram = new MelSpectrogram(sampleRate, { size: window, step, bands: BANDS });
  // Meyda takes only powers of two, so its windows are padded.
  const padded = new Float32Array(2 ** Math.ceil(Math.log2(window)));
  return {
    meyda() {
      const sizes = { bufferSize: padded.length, melBands: BANDS, numberOfMFCCCoefficients: COEFFICIENTS };
      Object.assign(Meyda, { sampleRate, windowingFunction: "rect", ...sizes });
      let frames = 0;
      for (let start = 0; start + window <= samples.length; start += step) {
        padded.set(samples.subarray(start, start + window));
        frames += Number(Meyda.extract("mfcc", padded).length === COEFFICIENTS);
      }
      return frames;
    },
    segments() {
      let frames = 0;
      for (const segment of hearing.segments(samples)) frames += segment.mfcc.shape[1]!;
      return frames;
    },
    frames: () => mfcc(powerToDecibels(spectrogram.analyze(samples)), COEFFICIENTS).shape[1]!,
  };
}

function microsecondsPerFrame(work: () => number): number {
  const before = process.cpuUsage();
  const frames = work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / frames;
}

async function compareSpeed({ goal }: BenchContext): Promise<void> {
  const printRow = startTable("CPU µs per frame of MFCCs", "meyda", "segments", "frames");
  const ratios: [rate: number, ratio: number][] = [];
  for (const sampleRate of [16_000, 44_100]) {
    const works = Object.values(contestants((await readAll(buzz(sampleRate, SECONDS))).samples, sampleRate));
    const [, ...rounds] = Array.from({ length: ROUNDS + 1 }, () => works.map(microsecondsPerFrame));
    const [meyda, ...ours] = works.map((_, at) => median(rounds.map((round) => round[at]!)));
    printRow(`${sampleRate} Hz`, ...[meyda!, ...ours].map((time) => time.toFixed(1)));
    ratios.push([sampleRate, meyda! / Math.max(...ours)]);
  }
  for (const [rate, ratio] of ratios) {
    goal(`both chains at least 5 times as fast as meyda at ${rate} Hz`, `${ratio.toFixed(1)} times`, ratio >= 5);
  }
}

async function measureMemory({ scratch, goal }: BenchContext): Promise<void> {
  const hour = join(scratch, "hour.wav");
  await writeAudioFile(hour, buzz(44_100, 3600), { sampleFormat: "u8" });
  const printRow = startTable("an hour at 44.1 kHz", "peak, MB", "CPU, s");
  const peaks = ["mfcc,deltas npy", "mel png", "kwta npy"].map((job) => {
    const [features, type] = job.split(" ") as [string, string];
    const output = join(scratch, `hour.${type}`);
    const { peakMegabytes, cpuSeconds } = profileTimbrel(["analyze", hour, "--features", features, "-o", output]);
    rmSync(output);
    printRow(`${features} to .${type}`, peakMegabytes.toFixed(0), cpuSeconds.toFixed(1));
    return peakMegabytes;
  });
  goal("an hour analysed in under 200 MB", `${Math.max(...peaks).toFixed(0)} MB`, Math.max(...peaks) < 200);
}

export async function run(context: BenchContext): Promise<void> {
  if (context.wants("speed")) await compareSpeed(context);
  if (context.wants("memory")) await measureMemory(context);
}
