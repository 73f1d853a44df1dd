import type { AudioStream } from "../../src/audio/stream.ts";
import type { Instrument, Song, Unit } from "../../src/song/types.ts";

export const unit = (type: string, parameters: Record<string, number> = {}, rest: Partial<Unit> = {}): Unit => ({
  type,
  parameters,
  ...rest,
});

export const instrument = (units: Unit[], numVoices = 1, name?: string): Instrument => ({
  ...(name ? { name } : {}),
  numVoices,
  units,
});

/** Pushes `value`, from -1 to 1. */
export const constant = (value: number, stereo = 0) => unit("loadval", { value: 64 + 64 * value, stereo });
export const out = (stereo = 0) => unit("out", { gain: 128, stereo });

/** A plain sine at the note's pitch. */
export const oscillator = (parameters: Record<string, number> = {}, rest: Partial<Unit> = {}) =>
  unit("oscillator", { transpose: 64, detune: 64, color: 128, shape: 64, gain: 128, ...parameters }, rest);

/** A song of one pattern, with a one-voice track for each list of notes. At 150 bpm a row is 4410 frames. */
export function songOf(patch: Instrument[], notes: number[][], bpm = 150): Song {
  const tracks = notes.map((pattern) => ({ numVoices: 1, order: [0], patterns: [pattern] }));
  return { bpm, rowsPerBeat: 4, patch, score: { length: 1, rowsPerPattern: notes[0]?.length ?? 1, tracks } };
}

/** Reads a stream to its end, in blocks whose sizes in frames `nextSize` gives. */
export function readSamples(stream: AudioStream, nextSize = () => 32768) {
  let samples = new Float32Array((stream.frames ?? 0) * stream.channels + 65536);
  for (let filled = 0; ; ) {
    const size = nextSize() * stream.channels;
    if (filled + size > samples.length) {
      const larger = new Float32Array(2 * (filled + size));
      larger.set(samples);
      samples = larger;
    }
    const count = stream.read(samples.subarray(filled, filled + size)) * stream.channels;
    filled += count;
    if (count < size) return samples.subarray(0, filled);
  }
}

export const channelOf = (samples: Float32Array, channel: number) => samples.filter((_, i) => i % 2 === channel);

export const peakOf = (samples: Float32Array) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

/** The largest difference between two renders; NaN if they differ in length or either holds NaN. */
export function maxDifference(a: ArrayLike<number>, b: ArrayLike<number>) {
  let largest = a.length === b.length ? 0 : NaN;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

/** The RMS of the difference over the RMS of `expected`, which counts as at least -60 dB. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  let error = actual.length === expected.length ? 0 : NaN;
  let power = 0;
  for (let i = 0; i < expected.length; i++) {
    error += (actual[i] - expected[i]) ** 2;
    power += expected[i] ** 2;
  }
  return Math.sqrt(error / Math.max(power, 1e-6 * expected.length));
}
