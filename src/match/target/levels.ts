/** 5 ms at 44.1 kHz. */
export const BLOCK_FRAMES = 220;
/** A level is the highest of this many blocks, which spans the period of the lowest notes. */
const HELD_BLOCKS = 6;

export const decibels = (amplitude: number): number => 20 * Math.log10(amplitude + 1e-15);
export const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** The value that a `share` of them lie below. */
export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))]!;
}

/** The peak of the last 30 ms, in decibels, at the end of each block. */
export function levelsOf(samples: Float32Array): number[] {
  const peaks = Array.from({ length: Math.ceil(samples.length / BLOCK_FRAMES) }, (_, block) =>
    samples
      .subarray(block * BLOCK_FRAMES, (block + 1) * BLOCK_FRAMES)
      .reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0),
  );
  return peaks.map((_, block) => decibels(highest(peaks.slice(Math.max(block + 1 - HELD_BLOCKS, 0), block + 1))));
}
