import { readFileSync } from "node:fs";
import { readSong, renderSong } from "timbrel";
import { describe, expect, it } from "vitest";
import { ENGINES } from "../support/engines.ts";
import { describeWith, sharedFiles } from "../support/needs.ts";
import {
  compareFingerprint,
  countOffSamples,
  MAX_OFF_SAMPLES,
  readFloats,
  readWords,
  sointuPath,
} from "../support/reference-data.ts";
import { maxDifference, readSamples } from "../support/songs.ts";

const SPEED_PADDING_FRAMES = 88;

const songsIn = (folder: string) => sharedFiles(`reference/sointu/${folder}`, /\.(yml|json)$/);

describeWith(["../shared"], "Sointu's recordings", () => {
  it("are all there", () => {
    expect(["units", "mixed", "older"].map((folder) => songsIn(folder).length)).toEqual([101, 28, 9]);
  });

  describe.each(ENGINES)("$name engine", ({ engine }) => {
    const render = (path: string, options = {}) =>
      readSamples(renderSong(readSong(readFileSync(sointuPath(path)), { name: path }), { engine, ...options }));

    function expectRecording(path: string, name: string) {
      const samples = name.startsWith("oscillat_sample") ? readWords("units/sample-bank.bin.gz") : undefined;
      const actual = render(path, { samples });
      const recorded = readFloats(`units/${name}.raw.gz`);
      const expected = name === "speed" ? recorded.subarray(0, -2 * SPEED_PADDING_FRAMES) : recorded;
      expect(actual.length).toBe(expected.length);
      expect(countOffSamples(actual, expected)).toBeLessThanOrEqual(MAX_OFF_SAMPLES);
    }

    for (const folder of ["units", "older"]) {
      it.each(songsIn(folder))(`${folder}/%s`, (file) => expectRecording(`${folder}/${file}`, file.split(".")[0]));
    }

    it.each(songsIn("mixed"))("mixed/%s", async (file) => {
      const result = await compareFingerprint(render(`mixed/${file}`), `mixed/${file.replace(".yml", ".json.gz")}`);
      expect(result, JSON.stringify(result)).toMatchObject({ matches: true });
    });

    it("gives the recorded sync buffer", () => {
      const buffer: number[] = [];
      render("units/sync.yml", { onSync: (values: Float32Array, row: number) => buffer.push(row, ...values) });
      // A float32 holds a row near 32 to about 2e-6.
      expect(maxDifference(buffer, readFloats("units/sync.syncbuf.gz"))).toBeLessThan(1e-5);
    });
  });
});
