import fc from "fast-check";
import { resample } from "timbrel/audio";
import { describe, expect, it } from "vitest";
import { differenceDb, drain, largestDifference, noise, streamOf } from "./support.ts";

const tone = (hertz: number, rate: number, seconds = 0.1) =>
  new Float32Array(Math.round(rate * seconds)).map((_, i) => Math.sin((2 * Math.PI * hertz * i) / rate));

/** Leaves out both ends, where a tone that starts abruptly rings. */
const middle = (samples: Float32Array) => samples.subarray(samples.length / 4, (3 * samples.length) / 4);
const resampledTone = (hertz, from, to) => middle(drain(resample(streamOf(tone(hertz, from), from, 1), to)));

const RATES = [
  [44100, 48000],
  [48000, 44100],
  [44100, 16000],
  [8000, 44100],
  [96000, 44100],
  [192000, 8000],
  [44100, 44090],
  [22030, 48010],
];

describe("resample", () => {
  it.each(RATES)("%i to %i Hz errs by less than -110 dB over nine tenths of the band", (from, to) => {
    for (const part of [0.01, 0.2, 0.5, 0.77, 0.9]) {
      const hertz = (part * Math.min(from, to)) / 2;
      expect(differenceDb(resampledTone(hertz, from, to), middle(tone(hertz, to)))).toBeLessThan(-110);
    }
  });

  it.each(RATES.filter(([from, to]) => to < from))("%i to %i Hz aliases by less than -110 dB", (from, to) => {
    for (const part of [0.001, 0.01, 0.03, 0.3, 0.7, 0.99]) {
      const leak = resampledTone((to + part * (from - to)) / 2, from, to);
      expect(20 * Math.log10(largestDifference(leak, new Float32Array(leak.length)))).toBeLessThan(-110);
    }
  });

  it("gives the length it declares, and the same samples for any block size and channel count", () => {
    const sizes = [fc.nat(6000), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 5000 })];
    const property = fc.property(fc.constantFrom(...RATES), ...sizes, ([from, to], frames, channels, blockFrames) => {
      const samples = noise(frames * channels);
      const stream = resample(streamOf(samples, from, channels), to);
      const result = drain(stream, blockFrames);
      expect(stream.frames).toBe(Math.ceil((frames * to) / from));
      expect(result.length).toBe(stream.frames * channels);
      expect(stream.read(new Float32Array(12))).toBe(0);
      const channelOf = (all: Float32Array) => all.filter((_, i) => i % channels === blockFrames % channels);
      const alone = drain(resample(streamOf(channelOf(samples), from, 1, false), to));
      expect(largestDifference(channelOf(result), alone)).toBe(0);
    });
    fc.assert(property, { seed: 5, numRuns: 25 });
  });

  it("takes from a live source only what it has waited for", async () => {
    let granted = 0;
    const source = {
      ...streamOf(new Float32Array(0), 48000, 1, false),
      async ready(frames: number) {
        granted = frames;
      },
      read(block: Float32Array) {
        granted -= block.length;
        return block.fill(0.5).length;
      },
    };
    const stream = resample(source, 44100);
    for (const frames of [1, 128, 10_000, 7]) {
      await stream.ready(frames);
      expect(stream.read(new Float32Array(frames))).toBe(frames);
      expect(granted).toBe(0);
    }
  });

  it("passes a stream of the same rate through, and refuses senseless rates", () => {
    const stream = streamOf(noise(10));
    expect(resample(stream, 44100)).toBe(stream);
    expect(() => resample(stream, 0)).toThrow("whole number from 1");
    expect(() => resample(stream, 40)).toThrow("a factor of 1024");
  });
});
