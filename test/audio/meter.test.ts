import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { concat, fromSamples, Meter, measure, noise, readAll, silence, sine, tone } from "../../src/audio/index.ts";
import { readSong } from "../../src/song/index.ts";
import { renderSong } from "../../src/synth/index.ts";
import { describeWith, sharedFiles, sharedPath } from "../support/needs.ts";

const kilohertz = (decibels, seconds, format = {}) =>
  tone({ pitch: 1000, volume: 10 ** (decibels / 20), seconds, ...format });

// The signals of EBU Tech 3341, shortened.
describe("loudness", () => {
  it.each([44100, 48000, 96000])("of a stereo 1 kHz sine is its level, at %i Hz", async (sampleRate) => {
    for (const level of Object.values(await measure(kilohertz(-23, 3.2, { sampleRate })))) {
      expect(level).toBeCloseTo(-23, 1);
    }
  });

  it("leaves out what is silent or far under the rest", async () => {
    const { integrated } = await measure(concat(silence(3), kilohertz(-36, 3), kilohertz(-23, 20), kilohertz(-72, 3)));
    expect(Math.abs(integrated + 23)).toBeLessThan(0.1);
    expect(Object.values(await measure(silence(1)))).toEqual(new Array(5).fill(-Infinity));
  });

  it("follows the last 400 ms and the last 3 s, whatever the blocks", async () => {
    const { samples, ...format } = await readAll(concat(kilohertz(-20, 2), kilohertz(-40, 1.5)));
    const meter = new Meter(format);
    for (let at = 0; at < samples.length; at += 2 * 777) meter.add(samples.subarray(at, at + 2 * 777));
    expect(meter.momentary).toBeCloseTo(-40, 1);
    expect(meter.shortTerm).toBeCloseTo(10 * Math.log10((0.01 + 0.0001) / 2), 1);
  });

  it("weighs the channels of 5.1", async () => {
    const { samples } = await readAll(sine(1000).timed(0.5));
    const only = (channel) =>
      Float32Array.from({ length: 6 * samples.length }, (_, i) => (i % 6 === channel ? samples[(i - channel) / 6] : 0));
    const [left, low, rear] = await Promise.all(
      [0, 3, 5].map((channel) => measure(fromSamples(only(channel), { channels: 6 }))),
    );
    expect([left.integrated, low.integrated, rear.integrated]).toEqual([
      expect.closeTo(-3, 1),
      -Infinity,
      expect.closeTo(-1.5, 1),
    ]);
  });
});

it("finds the true peak between the samples", async () => {
  const quarterRate = Float32Array.from({ length: 4410 }, (_, i) => 0.5 * Math.sin((Math.PI * (i + 0.5)) / 2));
  const { peak, truePeak } = await measure(fromSamples(quarterRate).adsr({ attack: 0.01, release: 0.01 }));
  expect([peak, truePeak]).toEqual([expect.closeTo(-9.03, 2), expect.closeTo(-6.02, 1)]);
});

/** ffmpeg's own figures, from the metadata of its frames, which has more digits than its summary. */
function measureWithFfmpeg({ samples, sampleRate, channels }, peaks) {
  const input = ["-f", "f32le", "-ar", sampleRate, "-ac", channels, "-i", "-"];
  const filter = `ebur128=metadata=1:peak=${peaks},ametadata=print:file=-`;
  const { stdout } = spawnSync("ffmpeg", ["-v", "error", ...input, "-af", filter, "-f", "null", "-"], {
    input: samples,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  const all = (key) => [...stdout.matchAll(new RegExp(`r128\\.${key}=(.*)`, "g"))].map((match) => Number(match[1]));
  return {
    integrated: all("I").at(-1),
    maxMomentary: Math.max(...all("M")),
    maxShortTerm: Math.max(...all("S")),
    truePeak: 20 * Math.log10(Math.max(...all("true_peaks_ch\\d"))),
  };
}

async function expectAgreement(source, peaks = "none") {
  const recording = await readAll(source);
  const [ours, theirs] = [
    await measure(fromSamples(recording.samples, recording)),
    measureWithFfmpeg(recording, peaks),
  ];
  for (const key of ["integrated", "maxMomentary", "maxShortTerm", ...(peaks === "true" ? ["truePeak"] : [])]) {
    expect(Math.abs(ours[key] - theirs[key]), key).toBeLessThan(0.1);
  }
}

describeWith(["ffmpeg"], "against ffmpeg's ebur128", () => {
  it("on rising, filtered noise", () =>
    expectAgreement(noise().iir([0.1, 0.2, 0.1], [0.5]).timed(5).adsr({ attack: 4 }), "true"));
});

// The first 8 s of each; `npm run bench -- sounds` compares the whole songs.
describeWith(["ffmpeg", "../shared"], "against ffmpeg's ebur128, on the real songs", () => {
  it.each(sharedFiles("reference/sointu/songs", /\.yml$/))("%s", (name) =>
    expectAgreement(renderSong(readSong(readFileSync(sharedPath("reference/sointu/songs", name))), { to: 8 })),
  );
});
