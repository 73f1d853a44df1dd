import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { AudioStream } from "timbrel/audio";
import { writeAudioFile } from "timbrel/node";
import { profileTimbrel, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "the memory and speed of converting an hour of audio";

const MAX_MEGABYTES = 150;
const SECONDS = 3600;
const SAMPLE_RATE = 44100;

/** Input, output and flags. A case may read what one before it wrote. */
const CASES: [input: string, output: string, ...flags: string[]][] = [
  ["hour.wav", "float.wav", "--format", "f32"],
  ["hour.wav", "48k.wav", "--rate", "48000"],
  ["hour.wav", "hour.flac"],
  ["hour.flac", "back.wav"],
  ["hour.wav", "hour.mp3"],
  ["hour.mp3", "back.wav"],
  ["hour.wav", "hour.ogg"],
  ["hour.ogg", "back.wav"],
];

/** Two tones over soft noise, which costs a codec about as much as music. */
function testSignal(): AudioStream {
  const frames = SECONDS * SAMPLE_RATE;
  const loop = new Float32Array(2 * SAMPLE_RATE).map(
    (_, i) => 0.4 * Math.sin((Math.PI * (i % 2 ? 330 : 220) * i) / SAMPLE_RATE) + 0.02 * Math.sin(i * i),
  );
  let position = 0;
  return {
    sampleRate: SAMPLE_RATE,
    channels: 2,
    frames,
    read(block) {
      const count = Math.min(block.length / 2, frames - position);
      for (let i = 0; i < 2 * count; i++) block[i] = loop[(2 * position + i) % loop.length]!;
      position += count;
      return count;
    },
  };
}

export async function run({ scratch, wants, goal }: BenchContext): Promise<void> {
  const printRow = startTable("conversion", "seconds", "CPU seconds", "× real time", "peak MB");
  const exists = (name: string) => statSync(join(scratch, name), { throwIfNoEntry: false }) !== undefined;
  let peak = 0;
  for (const [input, output, ...flags] of CASES) {
    const name = `${input} to ${output}`;
    if (!wants(name)) continue;
    if (!exists(input)) await writeAudioFile(join(scratch, input), testSignal(), { sampleFormat: "s16" });
    const used = profileTimbrel(["convert", join(scratch, input), "-o", join(scratch, output), ...flags]);
    if (!CASES.some(([later]) => later === output)) rmSync(join(scratch, output));
    const speed = SECONDS / used.cpuSeconds;
    printRow(
      name,
      used.seconds.toFixed(1),
      used.cpuSeconds.toFixed(1),
      speed.toFixed(0),
      used.peakMegabytes.toFixed(0),
    );
    peak = Math.max(peak, used.peakMegabytes);
  }
  if (peak > 0) {
    goal(`an hour converts in under ${MAX_MEGABYTES} MB`, `${peak.toFixed(0)} MB`, peak < MAX_MEGABYTES);
  }
}
