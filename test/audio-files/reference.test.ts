import { readFileSync } from "node:fs";
import { openAudioFile } from "timbrel/node";
import { expect, it } from "vitest";
import { describeWith, sharedPath } from "../support/needs.ts";
import { decode, drain, largestDifference } from "./support.ts";

describeWith(["../shared"], "the reference audio files", () => {
  const { files } = JSON.parse(readFileSync(sharedPath("reference/audio/files/expected.json"), "utf8"));

  it("are 38", () => expect(files).toHaveLength(38));

  it.each(files)("$file gives its recorded values", async (expected) => {
    const path = sharedPath("reference/audio/files", expected.file);
    const file = await openAudioFile(path);
    const { channels, frames, tolerance } = expected;
    const type = expected.container === "ogg" ? expected.codec : expected.container;
    expect(file).toMatchObject({ type, sampleRate: expected.rate, channels, frames });
    const samples = drain(file, 333);
    expect(samples.length).toBe(frames * channels);
    expect(file.warnings).toEqual([]);
    for (let channel = 0; channel < channels; channel++) {
      const plane = samples.filter((_, i) => i % channels === channel);
      const rms = Math.sqrt(plane.reduce((sum, sample) => sum + sample ** 2, 0) / frames);
      expect(Math.abs(rms - expected.rms[channel])).toBeLessThanOrEqual(tolerance);
      for (const [frame, values] of Object.entries(expected.samples)) {
        expect(Math.abs(plane[frame] - values[channel])).toBeLessThanOrEqual(tolerance);
      }
    }
    expect(largestDifference((await decode(readFileSync(path))).samples, samples)).toBe(0);
  });
});
