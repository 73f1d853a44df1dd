import { spawnSync } from "node:child_process";
import { type AudioStream, openAudio } from "timbrel/audio";

export function streamOf(samples: Float32Array, sampleRate = 44100, channels = 2, lengthIsKnown = true): AudioStream {
  let at = 0;
  return {
    sampleRate,
    channels,
    frames: lengthIsKnown ? samples.length / channels : undefined,
    read(block) {
      const part = samples.subarray(at, at + block.length - (block.length % channels));
      block.set(part);
      at += part.length;
      return part.length / channels;
    },
  };
}

export function drain(stream: AudioStream, blockFrames = 1000) {
  const parts: Float32Array[] = [];
  for (let count = blockFrames; count === blockFrames; ) {
    const block = new Float32Array(blockFrames * stream.channels);
    count = stream.read(block);
    parts.push(block.subarray(0, count * stream.channels));
  }
  return floatsOf(Buffer.concat(parts.map((part) => new Uint8Array(part.buffer, 0, part.byteLength))));
}

export const floatsOf = (bytes: Uint8Array) => new Float32Array(new Uint8Array(bytes).buffer);

export async function decode(bytes: Uint8Array) {
  const file = await openAudio(bytes);
  return { ...file, samples: drain(file) };
}

/** A rising tone of another pitch and level in each channel, so that a swap or a shift shows. */
export function glide(frames: number, sampleRate = 44100, channels = 2) {
  return new Float32Array(frames * channels).map((_, i) => {
    const channel = i % channels;
    const time = (i - channel) / channels / sampleRate;
    return (0.7 / (1 + channel / 2)) * Math.sin(2 * Math.PI * (300 + 170 * channel) * time * (1 + time / 3));
  });
}

export const roundedTo = (bits: number, samples: Float32Array) =>
  samples.map((sample) => Math.round(sample * 2 ** (bits - 1)) / 2 ** (bits - 1) + 0);

export function noise(length: number, seed = 1) {
  let state = seed;
  return new Float32Array(length).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state / 2 ** 31;
  });
}

/** Infinity if the lengths differ. */
export function largestDifference(a: Float32Array, b: Float32Array) {
  let largest = a.length === b.length ? 0 : Infinity;
  for (let i = 0; i < Math.min(a.length, b.length); i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

export function differenceDb(actual: Float32Array, expected: Float32Array) {
  const power = (of: (i: number) => number) => expected.reduce((sum, _, i) => sum + of(i) ** 2, 0);
  return 10 * Math.log10(power((i) => actual[i] - expected[i]) / power((i) => expected[i]));
}

/** Runs ffmpeg, and fails on any warning of its but the one that every headerless layout gets. */
export function ffmpeg(args: string[], input?: Uint8Array) {
  const result = spawnSync("ffmpeg", ["-v", "warning", "-y", ...args], { input, maxBuffer: 2 ** 28 });
  const complaints = String(result.stderr).replace(/^Guessed Channel Layout.*\n/gm, "");
  if (result.status !== 0 || complaints) throw new Error(`ffmpeg ${args.join(" ")}: ${complaints}`);
  return result.stdout;
}

export const ffmpegDecode = (path: string, ...inputOptions: string[]) =>
  floatsOf(ffmpeg(["-err_detect", "crccheck+explode", ...inputOptions, "-i", path, "-f", "f32le", "-"]));

export const ffmpegEncode = (samples: Float32Array, sampleRate: number, channels: number, output: string[]) =>
  ffmpeg(
    ["-f", "f32le", "-ar", `${sampleRate}`, "-ac", `${channels}`, "-i", "-", "-v", "error", ...output],
    new Uint8Array(samples.buffer),
  );

export const u16 = (value: number) => Buffer.from(Uint16Array.of(value).buffer);
export const u32 = (value: number) => Buffer.from(Uint32Array.of(value).buffer);

export function chunk(id: string, ...parts: (Uint8Array | string)[]) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(id), u32(body.length), body, Buffer.alloc(body.length % 2)]);
}

export function formatChunk({ tag = 1, channels = 1, rate = 8000, bits = 16, frameBytes = (channels * bits) / 8 }) {
  return chunk("fmt ", u16(tag), u16(channels), u32(rate), u32(rate * frameBytes), u16(frameBytes), u16(bits));
}
