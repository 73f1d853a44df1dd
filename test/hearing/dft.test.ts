import fc from "fast-check";
import { expect, it } from "vitest";
import { FrameTransform } from "../../src/hearing/dft/frame-transform.ts";
import { Dft, hann } from "../../src/hearing/index.ts";

const scramble = (length, seed) => Float64Array.from({ length }, (_, n) => Math.sin(seed + n * n * 12.9898));

function byDefinition(samples, bin) {
  let [real, imaginary] = [0, 0];
  for (let n = 0; n < samples.length; n++) {
    const angle = (2 * Math.PI * ((bin * n) % samples.length)) / samples.length;
    real += samples[n] * Math.cos(angle);
    imaginary -= samples[n] * Math.sin(angle);
  }
  return [real, imaginary];
}

function largestError(size) {
  const samples = scramble(size, size);
  const { real, imaginary } = new Dft(size).transform(samples);
  expect(real.length).toBe(Math.floor(size / 2) + 1);
  const errors = real.map((_, bin) => {
    const [x, y] = byDefinition(samples, bin);
    return Math.hypot(real[bin] - x, imaginary[bin] - y);
  });
  return Math.max(...errors);
}

it("equals the definition at every length up to 70, and at primes, powers and products beyond", () => {
  const sizes = [...Array.from({ length: 70 }, (_, n) => n + 1), 400, 441, 551, 1001, 1024, 1103, 2206];
  for (const size of sizes) expect(largestError(size), `${size} points`).toBeLessThan(1e-11);
});

it("equals the definition at random lengths", () => {
  fc.assert(
    fc.property(fc.integer({ min: 71, max: 900 }), (size) => largestError(size) < 1e-11),
    { seed: 8, numRuns: 12 },
  );
});

it.each([30, 37, 74, 256])("keeps four frames of %i apart in single precision, with a window and bands", (size) => {
  const window = hann(size);
  const transform = new FrameTransform(size, {
    precision: "single",
    window,
    bands: [{ firstBin: 2, weights: Float64Array.of(1, 0.5) }],
  });
  const signal = scramble(4 * size, 1).fill(0, size, 2 * size);
  const exact = new Dft(size, { window });
  transform.each(
    signal,
    5,
    (frame) => frame * size,
    (frame, lane) => {
      const power = exact.power(signal, frame * size);
      for (const [bin, value] of power.entries())
        expect(Math.abs(transform.power[4 * bin + lane] - value)).toBeLessThanOrEqual(1e-5 * Math.max(...power));
      expect(transform.bands[lane]).toBeCloseTo(power[2] + power[3] / 2, 3);
    },
  );
});

it("reads zeros outside the signal, and refuses impossible sizes", () => {
  expect([...new Dft(4).power(Float32Array.of(1, 1), -3)]).toEqual([1, 1, 1]);
  for (const size of [0, 2.5, 2 ** 19]) expect(() => new Dft(size)).toThrow(/size of a DFT/);
  expect(() => new Dft(8, { window: hann(4) })).toThrow(/4 samples.*8/);
});
