import { readFileSync } from "node:fs";
import { readSong } from "timbrel/song";
import { describe, expect, it } from "vitest";
import { describeWith, sharedFiles } from "../../support/needs.ts";
import {
  compareFingerprint,
  countOffSamples,
  MAX_OFF_SAMPLES,
  readFloats,
  readWords,
  sointuPath,
} from "../../support/reference-data.ts";
import { maxDifference } from "../../support/songs.ts";
import { isEmulated } from "../../support/x86-player.ts";
import { ARCHS, play } from "./toolchain.ts";

/** Whole, the songs of mixed/ take over four minutes under emulation. */
const EMULATED_ROWS = 4;

const songsIn = (folder: string) =>
  sharedFiles(`reference/sointu/${folder}`, /\.yml$/).map((file) => file.slice(0, -4));
const load = (path: string) => readSong(readFileSync(sointuPath(`${path}.yml`)));

describeWith(["../shared", "nasm", "ld"], "Sointu's recordings", () => {
  describe.each(ARCHS)("%s player", (arch) => {
    it.each(songsIn("units"))("units/%s", async (name) => {
      const bank = name.startsWith("oscillat_sample") ? readWords("units/sample-bank.bin.gz") : undefined;
      const { samples } = await play(load(`units/${name}`), { arch, samples: bank });
      const expected = readFloats(`units/${name}.raw.gz`);
      expect(samples.length).toBe(expected.length);
      expect(countOffSamples(samples, expected)).toBeLessThanOrEqual(MAX_OFF_SAMPLES);
    });

    it.each(songsIn("mixed"))("mixed/%s", async (name) => {
      const song = load(`mixed/${name}`);
      const check = async ({ samples }, isExcerpt: boolean) => {
        const result = await compareFingerprint(samples, `mixed/${name}.json.gz`, { isExcerpt });
        expect(result, JSON.stringify(result)).toMatchObject({ matches: true });
      };
      const whole = await play(song, { arch }, { isLong: true });
      await check(whole, false);
      if (!isEmulated(whole.space.folder, arch)) return;
      // That was the 386 source as 64-bit code, so the machine code itself plays the start.
      song.score = { ...song.score, length: 1, rowsPerPattern: EMULATED_ROWS };
      await check(await play(song, { arch }), true);
    });

    it("gives the recorded sync buffer", async () => {
      const { sync } = await play(load("units/sync"), { arch, rowSync: true });
      // A float32 holds a row near 32 to about 2e-6.
      expect(maxDifference(sync, readFloats("units/sync.syncbuf.gz"))).toBeLessThan(1e-5);
    });

    it("gives the recorded 16-bit samples", async () => {
      const { samples } = await play(load("units/envelope"), { arch, pcm16: true });
      expect(samples).toBeInstanceOf(Int16Array);
      expect(maxDifference(samples, readWords("units/envelope.s16.gz"))).toBeLessThanOrEqual(1);
    });
  });
});
