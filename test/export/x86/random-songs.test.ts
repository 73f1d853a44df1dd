import { ReferenceSynthesizer, renderSong } from "timbrel/synth";
import { expect, it } from "vitest";
import { describeWith } from "../../support/needs.ts";
import { randomSampleBank, randomSong } from "../../support/random-patch.ts";
import { readSamples, relativeError } from "../../support/songs.ts";
import { anySize } from "../players.ts";
import { ARCHS, flatBinary, play } from "./toolchain.ts";

const bank = randomSampleBank();
const seeds = Array.from({ length: Number(process.env.SONGS ?? 8) }, (_, seed) => seed + 1);

/** The x87 rounds differently, so now and then a pulse's edge or a sample's word moves by a frame: up to -40 dB. */
const MOST_ERROR = 0.01;

const padded = (values: ArrayLike<number>, length: number) => {
  const result = new Float32Array(length);
  result.set(values);
  return result;
};

describeWith(["nasm", "ld"], "random songs", () => {
  it.each(seeds)("song %i sounds as the reference does, and is the code that was measured", async (seed) => {
    const song = randomSong(seed);
    const rowSync = seed % 2 === 0;
    const syncs: number[] = [];
    const onSync = (values: Float32Array, row: number) => syncs.push(...(rowSync ? [row] : []), ...values);
    const expected = readSamples(renderSong(song, { samples: bank, engine: ReferenceSynthesizer, onSync }));
    for (const arch of ARCHS) {
      // Each seed stops the search at another encoding.
      const options = { arch, samples: bank, rowSync, compress: anySize, trials: (seed * 7) % 40 };
      const { samples, sync, player, space } = await play(song, options);
      expect(flatBinary(space, arch).toString("hex"), arch).toBe(Buffer.from(player.bytes).toString("hex"));
      // A song that a speed unit hurries leaves the end of the buffers alone.
      expect(relativeError(samples, padded(expected, samples.length)), arch).toBeLessThan(MOST_ERROR);
      if (syncs.length > 0) expect(relativeError(sync, padded(syncs, sync.length)), arch).toBeLessThan(MOST_ERROR);
    }
  });
});
