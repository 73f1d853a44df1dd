import fc from "fast-check";
import { expect, it } from "vitest";
import { PeakFinder } from "../../src/signal/peak-finder.ts";

it("finds the largest magnitude wherever it lies, in pieces of any length", () => {
  const piece = fc.tuple(fc.integer({ min: 1, max: 10_000 }), fc.nat(), fc.float({ noNaN: true }));
  const property = fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
    const finder = new PeakFinder();
    for (const [length, place, value] of pieces) {
      const samples = new Float32Array(length);
      samples[length - 1 - (place % length)] = value;
      finder.add(samples);
    }
    expect(finder.peak).toBe(Math.max(0, ...pieces.map(([, , value]) => Math.abs(value))));
  });
  fc.assert(property, { seed: 1 });
});
