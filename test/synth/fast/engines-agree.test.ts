import { FastSynthesizer, ReferenceSynthesizer, renderSong } from "timbrel/synth";
import { expect, it } from "vitest";
import { Random, randomSampleBank, randomSong } from "../../support/random-patch.ts";
import { maxDifference, readSamples, relativeError } from "../../support/songs.ts";

const samples = randomSampleBank();
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed + 1);

const fast = (frozen: boolean) =>
  class extends FastSynthesizer {
    constructor(patch, options) {
      super(patch, { ...options, frozen });
    }
  };

/**
 * The engines round differently, so now and then a pulse's edge or a sample's word moves by a frame. That is an error of
 * up to -40 dB in a short song, where the usual one is -120 dB.
 */
const MOST_ERROR = 0.01;

it.each(seeds(Number(process.env.SONGS ?? 60)))("plays random song %i as the reference does", (seed) => {
  const song = randomSong(seed);
  const expected = readSamples(renderSong(song, { samples, engine: ReferenceSynthesizer }));
  for (const frozen of [true, false]) {
    const actual = readSamples(renderSong(song, { samples, engine: fast(frozen) }));
    expect(relativeError(actual, expected), frozen ? "frozen" : "live").toBeLessThan(MOST_ERROR);
  }
});

it.each([true, false])("gives the same samples and sync values for any block sizes (tame: %s)", (tame) => {
  let compared = 0;
  for (const seed of seeds(40)) {
    const { int, pick } = new Random(seed);
    const play = (nextSize: () => number) => {
      const syncs: number[] = [];
      const onSync = (values: Float32Array, row: number) => syncs.push(row, ...values);
      const stream = renderSong(randomSong(seed, { tame }), { samples, onSync, to: 1, engine: fast(seed % 2 === 0) });
      try {
        return { sound: readSamples(stream, nextSize), syncs };
      } catch (error) {
        return { error };
      }
    };
    const [whole, pieces] = [play(() => 32768), play(() => pick([1, int(2, 9), 128, int(10, 900)]))];
    expect(pieces.error, `seed ${seed}`).toEqual(whole.error);
    if (whole.error) continue;
    expect(maxDifference(pieces.sound, whole.sound), `seed ${seed}`).toBe(0);
    expect(pieces.syncs).toEqual(whole.syncs);
    compared++;
  }
  expect(compared).toBeGreaterThan(15);
});
