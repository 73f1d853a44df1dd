import { noise } from "../../src/audio/index.ts";

export function whiteNoise(length: number, seed = 1) {
  const samples = new Float32Array(length);
  noise(seed).stream().read(samples);
  return samples;
}

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Mono samples of a function of time. */
export const sampled = (seconds: number, at: (time: number) => number, rate = 44100) =>
  Float32Array.from({ length: Math.round(seconds * rate) }, (_, n) => at(n / rate));

/** A string that is plucked at time 0: six harmonics, of which the higher die sooner. */
export const plucked =
  (hertz: number, decay = 4) =>
  (time: number) =>
    time < 0
      ? 0
      : [1, 2, 3, 4, 5, 6].reduce(
          (sum, k) =>
            sum + (0.3 / k) * Math.exp(-decay * Math.sqrt(k) * time) * Math.sin(2 * Math.PI * k * hertz * time),
          0,
        );
