import { readFileSync } from "node:fs";
import { readSong } from "timbrel/song";
import { describe, expect, it } from "vitest";
import { describeWith, sharedFiles } from "../support/needs.ts";
import {
  compareFingerprint,
  countOffSamples,
  MAX_OFF_SAMPLES,
  readFloats,
  readWords,
  sointuPath,
} from "../support/reference-data.ts";
import { maxDifference } from "../support/songs.ts";
import { play } from "./players.ts";

const SPEED_PADDING_FRAMES = 88;
/** The wasm player works out pitches in float32, and `crush` turns the least difference into a whole step. */
const OFF_IN_CRUSH = 50;

const songsIn = (folder: string) =>
  sharedFiles(`reference/sointu/${folder}`, /\.yml$/).map((file) => file.slice(0, -4));
const load = (path: string) => readSong(readFileSync(sointuPath(`${path}.yml`)));

describeWith(["../shared"], "Sointu's recordings", () => {
  describe.each(["js", "wasm"] as const)("%s player", (arch) => {
    it.each(songsIn("units"))("units/%s", async (name) => {
      const bank = name.startsWith("oscillat_sample") ? readWords("units/sample-bank.bin.gz") : undefined;
      const { samples } = await play(load(`units/${name}`), arch, { samples: bank });
      const recorded = readFloats(`units/${name}.raw.gz`);
      const expected = name === "speed" ? recorded.subarray(0, -2 * SPEED_PADDING_FRAMES) : recorded;
      expect(samples.length).toBe(expected.length);
      expect(countOffSamples(samples, expected)).toBeLessThanOrEqual(name === "crush" ? OFF_IN_CRUSH : MAX_OFF_SAMPLES);
    });

    it.each(songsIn("mixed"))("mixed/%s", async (name) => {
      const { samples } = await play(load(`mixed/${name}`), arch);
      const result = await compareFingerprint(samples, `mixed/${name}.json.gz`);
      expect(result, JSON.stringify(result)).toMatchObject({ matches: true });
    });

    it("gives the recorded sync buffer", async () => {
      const { sync } = await play(load("units/sync"), arch, { rowSync: true });
      // A float32 holds a row near 32 to about 2e-6.
      expect(maxDifference(sync, readFloats("units/sync.syncbuf.gz"))).toBeLessThan(1e-5);
    });

    it("gives the recorded 16-bit samples", async () => {
      const { samples } = await play(load("units/envelope"), arch, { pcm16: true });
      expect(samples).toBeInstanceOf(Int16Array);
      expect(maxDifference(samples, readWords("units/envelope.s16.gz"))).toBeLessThanOrEqual(1);
    });
  });
});
