import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromSamples } from "../../src/audio/index.ts";
import {
  deltas,
  hertzToMel,
  MelSpectrogram,
  melToHertz,
  mfcc,
  OnsetDetector,
  PitchTracker,
  powerToDecibels,
} from "../../src/hearing/index.ts";
import { collect, plucked, sampled, whiteNoise } from "./support.ts";

const cents = (from, to) => Math.abs(1200 * Math.log2(to / from));

describe("the mel spectrogram", () => {
  it("streams what it gives from memory", async () => {
    const cases = fc.tuple(
      fc.integer({ min: 1, max: 20_000 }),
      fc.integer({ min: 16, max: 90 }),
      fc.integer({ min: 40, max: 9000 }),
    );
    const property = fc.asyncProperty(cases, async ([length, size, step]) => {
      const spectrogram = new MelSpectrogram(44100, { size, step, bands: 1 });
      const pieces = await collect(spectrogram.stream(fromSamples(whiteNoise(length))));
      expect(pieces.flatMap(({ data }) => [...data])).toEqual([...spectrogram.analyze(whiteNoise(length)).data]);
    });
    await fc.assert(property, { seed: 8, numRuns: 30 });
  });

  it("centres frame t on sample t × step", () => {
    const { data } = new MelSpectrogram(8000, { size: 64, step: 16, bands: 1 }).analyze(
      new Float32Array(400).fill(1, 160, 161),
    );
    expect([data.length, data.indexOf(Math.max(...data))]).toEqual([26, 10]);
  });

  it("knows both mel scales", () => {
    expect([hertzToMel(1000), hertzToMel(6400), hertzToMel(6300, "htk")].map(Math.round)).toEqual([15, 42, 2595]);
    for (const scale of ["slaney", "htk"]) expect(melToHertz(hertzToMel(3210, scale), scale)).toBeCloseTo(3210, 8);
  });

  it("floors decibels below the peak, and gives a flat spectrum one coefficient and a ramp its slope", () => {
    const levels = powerToDecibels({ shape: [3, 1], data: Float64Array.of(100, 1, 0) }).data;
    expect([...levels].map((level) => Math.round(level) + 0)).toEqual([20, 0, -60]);
    const flat = mfcc({ shape: [4, 1], data: new Float64Array(4).fill(3) }, 3).data;
    expect([...flat].map((value) => Math.abs(Number(value.toFixed(9))))).toEqual([6, 0, 0]);
    expect([...deltas({ shape: [1, 10], data: new Float64Array(10).map((_, t) => 2 * t) }).data]).toEqual(
      new Array(10).fill(2),
    );
    expect(() => deltas({ shape: [1, 8], data: new Float64Array(8) })).toThrow("at least 9 frames");
  });
});

describe("the pitch tracker", () => {
  const middlePitch = (samples, rate = 44100) =>
    new PitchTracker(rate, { step: samples.length >> 1 }).analyze(samples)[1];

  it("is within two cents from the lowest string to the top of a piano", () => {
    const property = fc.property(fc.integer({ min: 0, max: 800 }), fc.constantFrom(44100, 48000), (step, rate) => {
      const hertz = 32 * 2 ** (step / 120);
      expect(cents(hertz, middlePitch(sampled(0.25, plucked(hertz, 2), rate), rate).hertz)).toBeLessThan(2);
    });
    fc.assert(property, { seed: 8, numRuns: 30 });
  });

  it("hears a missing fundamental, through an offset and noise", () => {
    const hiss = whiteNoise(13_230);
    const samples = sampled(
      0.3,
      (time) => 0.4 + [2, 3, 4].reduce((sum, k) => sum + 0.2 * Math.sin(2 * Math.PI * 110 * k * time), 0),
    );
    expect(cents(110, middlePitch(samples.map((sample, n) => sample + 0.05 * hiss[n])).hertz)).toBeLessThan(5);
  });

  it("does not take a tone above its range for a lower one", () => {
    expect(middlePitch(sampled(0.3, (time) => Math.sin(2 * Math.PI * 5000 * time))).hertz).toBe(0);
  });

  it("follows a fast glide", () => {
    const samples = sampled(0.3, (time) => 2 * ((150 * time + 200 * time * time) % 1) - 1);
    expect(cents(210, middlePitch(samples).hertz)).toBeLessThan(20);
  });

  it("finds none in noise or silence, and streams", async () => {
    const samples = Float32Array.from([...whiteNoise(9000), ...new Float32Array(9000)]);
    const tracker = new PitchTracker(44100);
    const pitches = tracker.analyze(samples);
    expect(pitches.map(({ hertz }) => hertz)).toEqual(new Array(41).fill(0));
    expect(await collect(tracker.stream(fromSamples(samples)))).toEqual(pitches);
  });
});

describe("the onset detector", () => {
  it.each([8000, 44100])("finds overlapping notes, loud and soft, at %i Hz", async (rate) => {
    const notes = [
      [0, 110, 1],
      [0.31, 147, 0.5],
      [0.45, 196, 1],
      [1.2, 196, 0.1],
      [1.5, 330, 0.7],
    ];
    const samples = sampled(
      2,
      (time) => notes.reduce((sum, [start, hertz, level]) => sum + level * plucked(hertz)(time - start), 0),
      rate,
    );
    const detector = new OnsetDetector(rate);
    const onsets = detector.analyze(samples);
    expect(onsets).toHaveLength(notes.length);
    for (const [at, { seconds }] of onsets.entries()) expect(Math.abs(seconds - notes[at][0])).toBeLessThan(0.012);
    expect(await detector.read(fromSamples(samples, { sampleRate: rate }))).toEqual(onsets);
  });

  it("finds only the start of a steady sound, and nothing in silence", () => {
    const count = (samples) => new OnsetDetector(44100).analyze(samples).length;
    const vibrato = sampled(2, (time) => plucked(440, 0)(time + 0.0004 * Math.sin(35 * time)));
    const lowSaw = sampled(2, (time) => (time < 1.5 ? ((41 * time) % 1) - 0.5 : 0));
    expect([whiteNoise(88_200), vibrato, lowSaw, new Float32Array(9000)].map(count)).toEqual([1, 1, 1, 0]);
  });
});
