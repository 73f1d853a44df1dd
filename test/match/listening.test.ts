import { expect, it } from "vitest";
import { silence } from "../../src/audio/index.ts";
import { renderNote, soundDistance } from "../../src/match/index.ts";
import { listenTo } from "../../src/match/target/listen.ts";
import { listPresets, presetInstrument } from "../../src/song/index.ts";
import { plucked, sampled, whiteNoise } from "../hearing/support.ts";
import { drum, mono, pluck } from "./support.ts";

const listen = (recording, concertPitch = false) => listenTo(recording, 2, concertPitch);
const secondsOf = ({ target }) => target.samples.length / 44100;
const interleaved = (samples, gains, sampleRate = 44100) => ({
  samples: Float32Array.from([...samples].flatMap((sample) => gains.map((gain) => gain * sample))),
  channels: gains.length,
  sampleRate,
});

it("describes a note's pitch, partials and decay, and a drum as unpitched", async () => {
  const { target, messages } = await listen(mono(sampled(1.5, plucked(196))));
  expect([target.note, messages]).toEqual([67, []]);
  expect(target.pitch).toBeCloseTo(196, 1);
  expect(target.partials.slice(0, 3).map(({ hertz }) => Math.round(hertz))).toEqual([196, 392, 588]);
  expect(target.partials[0].fallSeconds).toBeCloseTo(Math.log(100) / 4, 1);
  expect(target.noisiness).toBeLessThan(0.1);
  expect((await listen(mono(drum()))).target).toMatchObject({ pitch: undefined, note: 72 });
  expect((await listen(mono(whiteNoise(20_000)))).target.noisiness).toBeGreaterThan(0.9);
});

it("finds where a key was let go", async () => {
  const { target } = await listen(mono(renderNote(presetInstrument("flute"), { heldSeconds: 1 })));
  expect(Math.abs(target.release.row - 32)).toBeLessThanOrEqual(2);
});

it("finds the rate, depth and phase of a vibrato and a tremolo", async () => {
  const turn = (hertz, phase, time) => 2 * Math.PI * (hertz * time + phase);
  const swing = (20 * Math.LN2) / 1200 / (2 * Math.PI * 5.5);
  const note = (time) =>
    plucked(330, 0)(time - swing * Math.cos(turn(5.5, 0.25, time))) * (1 + 0.2 * Math.sin(turn(4, 0.5, time)));
  const { vibrato, tremolo, pitch } = (await listen(mono(sampled(1.5, note)))).target;
  expect(Math.abs(1200 * Math.log2(pitch / 330))).toBeLessThan(3);
  const about = (hertz, phase) => ({ hertz: expect.closeTo(hertz, 1), phase: expect.closeTo(phase, 1) });
  expect([vibrato, tremolo]).toMatchObject([about(5.5, 0.25), about(4, 0.5)]);
  expect([vibrato.depth / 200, tremolo.depth]).toEqual([expect.closeTo(0.1, 1), expect.closeTo(0.2, 1)]);
  expect((await listen(mono(sampled(1.5, plucked(330))))).target).toMatchObject({
    vibrato: undefined,
    tremolo: undefined,
  });
});

it.each([
  ["8 kHz", () => mono(pluck(220, 8000), 8000)],
  ["96 kHz in six channels", () => interleaved(pluck(220, 96_000), [1, 1, 1, 0, 1, 1], 96_000)],
  ["channels that cancel", () => interleaved(pluck(), [1, -1])],
  ["one live channel", () => interleaved(pluck(), [0, 1])],
  ["a long silence before it", () => mono(Float32Array.from([...new Float32Array(50_001), ...pluck()]))],
  ["an offset", () => mono(Float32Array.from([...new Float32Array(9000), ...pluck()], (sample) => sample + 0.1))],
])("hears the same note with %s", async (_, make) => {
  const { target } = await listen(make());
  expect(target.note).toBe(69);
  expect(soundDistance(pluck(), target.samples)).toBeLessThan(1);
});

it("starts at the sound and not at the room's noise", async () => {
  const room = whiteNoise(66_150);
  const heard = await listen(
    mono(sampled(1.5, (time) => plucked(220)(time - 0.7)).map((sample, n) => sample + 0.003 * room[n])),
  );
  expect(secondsOf(heard)).toBeCloseTo(0.8, 2);
});

it.each([
  ["repeats", (time) => plucked(220, 9)(time) + plucked(220, 9)(time - 0.5)],
  ["moves on without a gap", (time) => plucked(time < 0.5 ? 220 : 294, 0)(time)],
])("takes the first note of a tune that %s, and says so", async (_, tune) => {
  const heard = await listen(mono(sampled(1.2, tune)));
  expect(secondsOf(heard)).toBeCloseTo(0.49, 1);
  expect(heard.messages).toEqual([expect.stringMatching(/its first sound is matched, from 0.00 s to 0.4\d s/)]);
});

it("takes a clap, a wobble, a slow swell and beating strings each for one sound", async () => {
  for (const { name, note } of listPresets().filter(({ name }) =>
    /^(clap|wobble-bass|warm-pad|supersaw|vibraphone|reese-bass)$/.test(name),
  )) {
    expect((await listen(mono(renderNote(presetInstrument(name), { note, seconds: 1.5 })))).messages, name).toEqual([]);
  }
});

it("moves a recording to concert pitch when asked", async () => {
  expect((await listen(mono(pluck(224)), true)).target.pitch).toBeCloseTo(220, 0);
});

it("refuses silence, dither, an offset alone, a click and NaN", async () => {
  const dither = whiteNoise(9000).map((sample) => Math.round(sample) / 32768);
  for (const samples of [new Float32Array(0), new Float32Array(9000), dither, new Float32Array(9000).fill(0.3)]) {
    await expect(listen(mono(samples))).rejects.toThrow("the recording is silent");
  }
  await expect(listen(silence())).rejects.toThrow("the recording is silent");
  await expect(listen(mono(pluck().slice(0, 100)))).rejects.toThrow("too short");
  await expect(listen(mono(pluck().with(500, Number.NaN)))).rejects.toThrow("NaN");
});
