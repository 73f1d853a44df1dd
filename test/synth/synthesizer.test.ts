import { NonFiniteError, SongError } from "timbrel";
import { describe, expect, it } from "vitest";
import { ENGINES } from "../support/engines.ts";
import { constant, instrument, maxDifference, oscillator, out, peakOf, unit } from "../support/songs.ts";

const pull = (synthesizer, frames = 500) => {
  const samples = new Float32Array(2 * frames);
  expect(synthesizer.render(samples, 0, frames)).toBe(frames);
  return samples;
};

const echoing = (name = "echoing") =>
  instrument(
    [
      unit("envelope", { attack: 56, sustain: 128, release: 60, gain: 128 }),
      oscillator(),
      unit("mulp"),
      unit("filter", { frequency: 60, resonance: 60, lowpass: 1 }),
      unit("delay", { pregain: 64, dry: 128, feedback: 64 }, { varargs: [300] }),
      out(),
    ],
    2,
    name,
  );

describe.each(ENGINES)("$name engine", ({ engine: Engine }) => {
  const playing = (patch = [echoing()], voice = 1) => {
    const synthesizer = new Engine(patch);
    synthesizer.noteOn(voice, 81);
    return synthesizer;
  };

  it("plays a fractional note with a gain and a volume", () => {
    const [bent, detuned] = [64, 96].map((detune) => new Engine([instrument([oscillator({ detune }), out()])]));
    bent.noteOn(0, 81.5, 0.5);
    bent.setVolume(0, 0.5);
    detuned.noteOn(0, 81);
    expect(
      maxDifference(
        pull(bent),
        pull(detuned).map((sample) => sample / 4),
      ),
    ).toBeLessThan(1e-4);
  });

  it("leaves the sends of an instrument with no volume as they are", () => {
    const sender = instrument([constant(0.5), unit("send", { amount: 128, target: 1 }), out()]);
    const synthesizer = new Engine([sender, instrument([unit("receive", {}, { id: 1 }), out()])]);
    synthesizer.setVolume(0, 0);
    expect(pull(synthesizer)[0]).toBe(0.5);
  });

  it("sets knobs and choices without touching the caller's patch", () => {
    const patch = [instrument([constant(0.5), unit("aux", { gain: 128, channel: 0 })])];
    const original = structuredClone(patch);
    const synthesizer = new Engine(patch);
    synthesizer.setParameter(0, 0, "value", 80.5);
    expect([...pull(synthesizer, 1)]).toEqual([16.5 / 64, 0]);
    synthesizer.setParameter(0, 1, "channel", 1);
    expect([...pull(synthesizer, 1)]).toEqual([0, 16.5 / 64]);
    expect(patch).toEqual(original);
  });

  it("moves a delay in beats with the tempo", () => {
    const delay = unit("delay", { pregain: 128, notetracking: 2 }, { varargs: [1] });
    const synthesizer = playing([instrument([unit("envelope", { gain: 128 }), delay, out()])], 0);
    synthesizer.setTempo(125);
    expect(pull(synthesizer).findIndex((sample) => sample > 0.5)).toBe(2 * 441);
  });

  it("carries notes, volumes and state over an insertion of an instrument and of a unit", () => {
    const [swapped, untouched] = [playing(), playing()];
    for (const synthesizer of [swapped, untouched]) {
      synthesizer.setVolume(0, 0.5);
      pull(synthesizer, 777);
    }
    const edited = echoing();
    edited.units.splice(2, 0, unit("gain", { gain: 128 }));
    swapped.setPatch([echoing("new"), edited]);
    swapped.noteOff(3);
    untouched.noteOff(1);
    const expected = pull(untouched);
    expect(peakOf(expected)).toBeGreaterThan(0.1);
    expect(maxDifference(pull(swapped), expected)).toBeLessThan(1e-5);
  });

  it("plays on after refusing a patch", () => {
    const synthesizer = playing();
    expect(() => synthesizer.setPatch([instrument([constant(1)])])).toThrow(SongError);
    expect(pull(synthesizer)).toEqual(pull(playing()));
  });

  it("starts over after a reset", () => {
    const synthesizer = playing([echoing(), instrument([unit("noise", { shape: 64, gain: 9 }), out()])]);
    synthesizer.setVolume(0, 0.5);
    const first = pull(synthesizer, 1000);
    synthesizer.reset();
    synthesizer.noteOn(1, 81);
    expect(pull(synthesizer, 1000)).toEqual(first);
  });

  it("writes only the frames that its ticks allow, where it is told to", () => {
    const synthesizer = new Engine([instrument([constant(0.5, 1), out(1)])]);
    const output = new Float32Array(10).fill(9);
    expect(synthesizer.render(output, 1, 4, 2)).toBe(2);
    expect(synthesizer.ticksUsed).toBe(2);
    expect([...output]).toEqual([9, 9, 0.5, 0.5, 0.5, 0.5, 9, 9, 9, 9]);
  });

  it("names the instrument where NaN began, not the one that passed it on", () => {
    const envelope = unit("envelope", { gain: 128, sustain: 128 });
    const divide = [unit("send", { amount: 0, target: 1 }), unit("invgain", { invgain: 128 }, { id: 1 })];
    const synthesizer = new Engine([
      echoing(),
      instrument([envelope, ...divide, unit("aux", { gain: 128, channel: 2 })], 1, "Broken"),
      instrument([unit("in", { channel: 2 }), out()]),
    ]);
    pull(synthesizer, 4410);
    synthesizer.noteOn(2, 81);
    expect(() => pull(synthesizer)).toThrow(new NonFiniteError([{}, { name: "Broken" }], 1, 4410));
    synthesizer.reset();
    expect(peakOf(pull(synthesizer))).toBe(0);
  });

  it("refuses voices, units and parameters that the patch does not have", () => {
    const synthesizer = playing();
    expect(() => synthesizer.noteOn(2, 81)).toThrow(RangeError);
    expect(() => synthesizer.setParameter(0, 9, "gain", 1)).toThrow(RangeError);
    expect(() => synthesizer.setParameter(0, 0, "colour", 1)).toThrow(RangeError);
    expect(() => synthesizer.setVolume(1, 1)).toThrow(RangeError);
  });
});
