import { compilePatch, FastSynthesizer, ReferenceSynthesizer } from "timbrel/synth";
import { expect, it, onTestFinished, vi } from "vitest";
import { instrument, maxDifference, oscillator, out, peakOf, unit } from "../../support/songs.ts";

const pluck = (numVoices = 1, time = 12) =>
  instrument(
    [
      unit("envelope", { attack: 20, decay: 64, release: 50, gain: 128 }),
      oscillator({ unison: 3, detune: 80, gain: 32 }),
      unit("mulp"),
      unit("filter", { frequency: 70, resonance: 60, lowpass: 1 }),
      unit("delay", { pregain: 80, dry: 128, feedback: 40, notetracking: 2 }, { varargs: [time] }),
      out(),
    ],
    numVoices,
  );

function take(synthesizer, frames: number) {
  const output = new Float32Array(2 * frames);
  synthesizer.render(output, 0, frames);
  return output;
}

/** Runs one performance on the fast engine and on the reference, and compares all that it returns. */
function expectLikeReference(patch, perform: (synthesizer) => Float32Array[], options = {}) {
  const [fast, reference] = [FastSynthesizer, ReferenceSynthesizer].map((Engine) =>
    perform(new Engine(patch, options)),
  );
  for (const [index, sound] of fast.entries()) expect(maxDifference(sound, reference[index])).toBeLessThan(2e-3);
  expect(peakOf(fast.at(-1))).toBeGreaterThan(0.05);
}

function countModules() {
  const spy = vi.spyOn(WebAssembly, "Instance");
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.length;
}

it("turns knobs, volumes and the tempo without compiling", () => {
  const synthesizer = new FastSynthesizer([pluck()]);
  const compiled = countModules();
  synthesizer.noteOn(0, 70.5, 0.5);
  synthesizer.setParameter(0, 3, "frequency", 33.3);
  synthesizer.setVolume(0, 0.7);
  synthesizer.setTempo(97);
  expect(peakOf(take(synthesizer, 2000))).toBeGreaterThan(0.01);
  expect(compiled()).toBe(0);
});

it.each([true, false])("follows a knob and a tempo that makes a long delay short (frozen: %s)", (frozen) => {
  const perform = (synthesizer) => {
    synthesizer.noteOn(0, 70);
    const first = take(synthesizer, 700);
    synthesizer.setParameter(0, 3, "frequency", 100);
    const second = take(synthesizer, 700);
    synthesizer.setTempo(900);
    return [first, second, take(synthesizer, 700)];
  };
  expectLikeReference([pluck(1, 1)], perform, { frozen });
});

it("sleeps into exact silence, and wakes for the next note as if it had not", () => {
  expectLikeReference([pluck(1, 2)], (synthesizer) => {
    synthesizer.noteOn(0, 70);
    const first = take(synthesizer, 200_000);
    if (synthesizer instanceof FastSynthesizer) expect(peakOf(first.subarray(-1000))).toBe(0);
    synthesizer.noteOn(0, 77);
    return [first, take(synthesizer, 5000)];
  });
});

it("wakes a held note whose sustain is turned up from 0", () => {
  const synthesizer = new FastSynthesizer([pluck()]);
  synthesizer.noteOn(0, 70);
  expect(peakOf(take(synthesizer, 400_000).subarray(-1000))).toBe(0);
  synthesizer.setParameter(0, 0, "sustain", 100);
  expect(peakOf(take(synthesizer, 1000))).toBeGreaterThan(0.05);
});

it("plays a patch that was compiled elsewhere, for another tempo", () => {
  const elsewhere = (patch) => structuredClone(compilePatch(patch, { bpm: 60 }));
  const [local, remote] = [(patch) => patch, elsewhere].map((prepare) => {
    const synthesizer = new FastSynthesizer(prepare([pluck()]), { bpm: 200 });
    synthesizer.noteOn(0, 70);
    take(synthesizer, 1000);
    synthesizer.setPatch(prepare([pluck(3)]));
    return take(synthesizer, 9000);
  });
  expect(maxDifference(local, remote)).toBe(0);
  expect(peakOf(remote)).toBeGreaterThan(0.05);
});

it("plays 256 voices, even when a send ties them all into one loop", () => {
  const voices = pluck(256);
  voices.units[3].id = 1;
  const master = instrument([unit("in", { channel: 0 }), unit("send", { amount: 65, target: 1 }), out()]);
  expectLikeReference([voices, master], (synthesizer) => {
    for (let voice = 0; voice < 256; voice++) synthesizer.noteOn(voice, 40 + voice / 4, 1 / 32);
    return [take(synthesizer, 600)];
  });
});
