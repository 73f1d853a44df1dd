import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readAll } from "../../src/audio/index.ts";
import * as m from "../../src/modular/index.ts";
import { peak, readFrames } from "./support.ts";

const RATE = 44100;
/** Each voice gives its note's `hz` while the note is held. */
const gates = (voices) =>
  new m.ModularSynth({ voices, clip: false, voice: ({ note, held }) => note.hz.multiply(held) });

describe("a modular synth", () => {
  it("is an audio stream of the length asked for", async () => {
    const synth = new m.ModularSynth({ voice: () => m.pan(3, 0) }, { seconds: 0.5, sampleRate: 8000 });
    synth.play();
    const { samples, channels, sampleRate } = await readAll(synth);
    expect([samples.length, channels, sampleRate, samples[0], samples[1]]).toEqual([8000, 2, 8000, 1, 0]);
  });

  it("takes its voices in turn, and a note that lost its voice cannot release the new one", () => {
    const synth = gates(2);
    const [first, second] = [1, 10, 100].map((hz) => synth.play({ hz }));
    first.release();
    first.set({ hz: 5 });
    expect(readFrames(synth, 1)[0]).toBe(110);
    second.set({ hz: 20 });
    expect(readFrames(synth, 1)[0]).toBe(120);
    second.release();
    expect(readFrames(synth, 1)[0]).toBe(100);
  });

  it("runs what is scheduled on its frame", () => {
    const synth = gates(1);
    const stop = synth.every(3 / RATE, (step) => synth.play({ hz: step + 1 }, { seconds: 2 / RATE }));
    synth.at(7 / RATE, stop);
    expect([...readFrames(synth, 11)]).toEqual([1, 1, 0, 2, 2, 0, 3, 3, 0, 0, 0]);
  });

  it("gives controls and shared nodes to the voices and to the master", () => {
    const synth = new m.ModularSynth({
      clip: false,
      controls: { level: 2 },
      shared: ({ level }) => level.add(1),
      voice: ({ shared }) => shared,
      master: (mix, { controls }) => m.product(mix, controls.level),
    });
    synth.play();
    expect(readFrames(synth, 1)[0]).toBe(6);
    synth.set({ level: 3 });
    expect([readFrames(synth, 1)[0], synth.controls.level]).toEqual([12, 3]);
  });

  it("lets a phase carry on through a new note, and restarts what is per note", () => {
    const count = (perNote) => {
      const cell = m.memory({ perNote });
      return cell.feed(cell.output.add(1));
    };
    const synth = new m.ModularSynth({ voices: 1, clip: false, voice: () => [count(false), count(true)] });
    synth.every(2 / RATE, () => synth.play());
    expect([...readFrames(synth, 4)]).toEqual([1, 1, 2, 2, 3, 1, 4, 2]);
  });

  it("lets a modulated oscillator go on unbroken through new notes", () => {
    const voice = () => m.oscillator("sine", { hz: m.oscillator("sine", { hz: 5, gain: 30, offset: 300 }) });
    const [struckOnce, struckOften] = [1, 0.0017].map((interval) => {
      const synth = new m.ModularSynth({ voices: 1, voice });
      synth.every(interval, () => synth.play());
      return readFrames(synth, 1000);
    });
    expect(struckOften).toEqual(struckOnce);
  });

  it("empties a string for each note", () => {
    const synth = new m.ModularSynth({ voices: 1, note: { gain: 1 }, voice: ({ note }) => m.pluck(note) });
    synth.play();
    expect(peak(readFrames(synth, 1000))).toBeGreaterThan(0.5);
    synth.play({ gain: 0, hz: 100 });
    expect(peak(readFrames(synth, 2000))).toBe(0);
  });

  it("says what is wrong with a patch or a call", () => {
    const build = (voice) => () => new m.ModularSynth({ voice });
    expect(() => m.noise()).toThrow("only inside the shared, voice and master functions");
    expect(build(() => {})).toThrow("what voice returns must be a finite number or a mono signal, not undefined");
    expect(build(() => m.oscillator("sin", { hz: 1 }))).toThrow(
      'one of sine, square, saw, triangle, sawSine, not "sin"',
    );
    expect(build(() => m.biquad(1, { mode: "lowpass" }))).toThrow("hz must be a finite number");
    expect(build(() => m.pan(m.pan(1, 0), 0))).toThrow("not a stereo pair");
    expect(build(() => m.delay(1, { seconds: 61, feedback: 0 }))).toThrow("seconds must be from 0 to 60");
    expect(build(() => m.formantOscillator({ hz: 1, preset: 9 }))).toThrow("from 0 to 8, not 9");
    expect(() => gates(257)).toThrow("voices must be from 1 to 256");
    expect(() => gates(1).play({ pitch: 1 })).toThrow('no note value "pitch": it has hz');
    expect(() => gates(1).play({ hz: Number.NaN })).toThrow("hz must be a finite number");
    expect(() => gates(1).every(0, () => {})).toThrow("the interval must be");
    const runaway = new m.ModularSynth({
      clip: false,
      voice: () => m.feedback((earlier) => earlier.multiply(2).add(1)),
    });
    runaway.play();
    expect(() => readFrames(runaway, 500)).toThrow("NaN or infinity at 0.003 s");
  });
});

describe("random graphs", () => {
  const SOURCES = [
    (hz, lfo) => m.oscillator("sine", { hz: hz.add(lfo.multiply(50)) }),
    (hz) => m.oscillator("sawSine", { hz }),
    (hz, lfo) => m.pulse({ hz, width: lfo }),
    (hz, lfo) => m.spiral({ hz, turns: lfo }),
    (hz) => m.formantOscillator({ hz, preset: 3 }),
    (hz) => m.pluck({ hz }),
    (hz) => m.tunedString({ hz, decay: 0.02 }),
    (hz) => m.impulse({ hz }),
    () => m.noise(),
  ];
  const EFFECTS = [
    (x, lfo) => m.product(x, m.adsr({ attack: 0.002, decay: 0.003, sustain: 0.5, release: 0.004, speed: lfo })),
    (x) => m.product(x, m.adsr({ attack: 0.001, decay: 0.03, sustain: 0, release: 0.002, hold: true })),
    (x, lfo) => m.biquad(x, { mode: "peak", hz: lfo.multiply(3000), decibels: 6 }),
    (x) => m.stateVariable(x, { mode: "bandpass", hz: 5000, resonance: 0.2 }),
    (x) => m.fourPole(x, { hz: 9000, resonance: 1 }),
    (x) => m.vowelFilter(m.product(x, 0.01), { vowel: "O" }),
    (x) => m.foldback(x, { threshold: 0.3 }),
    (x) => m.delay(x, { seconds: 0.001, feedback: 0.5 }),
    (x) => m.delay(x, { seconds: 0.007, feedback: 0.05 }),
    (x, lfo) => m.delay(x, { seconds: lfo.multiply(0.01), longest: 0.02, feedback: 0.3 }),
    (x) => m.eachChannel(x, (side) => m.feedback((past) => side.add(past.multiply(0.4)), { frames: 32 })),
    (x, lfo) => m.pan(Array.isArray(x) ? x[0] : x, m.sampleAndHold(lfo, 32)),
    (x) => m.bassBoost(x),
  ];
  const graphs = fc.record({
    voices: fc.integer({ min: 1, max: 5 }),
    source: fc.nat(SOURCES.length - 1),
    effects: fc.array(fc.nat(EFFECTS.length - 1), { maxLength: 4 }),
    notes: fc.array(fc.tuple(fc.nat(7000), fc.integer({ min: 50, max: 3000 }), fc.integer({ min: 50, max: 900 })), {
      minLength: 1,
      maxLength: 6,
    }),
  });

  function render({ voices, source, effects, notes }, blockSizes) {
    const synth = new m.ModularSynth({
      voices,
      shared: () => m.oscillator("triangle", { hz: 13, gain: 0.3, offset: 0.6 }),
      voice: ({ note, shared }) => effects.reduce((x, at) => EFFECTS[at](x, shared), SOURCES[source](note.hz, shared)),
    });
    for (const [start, hz, held] of notes) synth.at(start / RATE, () => synth.play({ hz }, { seconds: held / RATE }));
    return readFrames(synth, 8000, blockSizes);
  }

  it("give the same samples whatever the size of the blocks", () => {
    const blockSizes = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(graphs, blockSizes, (graph, sizes) => {
      const [whole, inPieces] = [render(graph, [8000]), render(graph, sizes)];
      expect(peak(whole)).toBeGreaterThan(0);
      expect(inPieces.findIndex((sample, index) => sample !== whole[index])).toBe(-1);
    });
    fc.assert(property, { seed: 7, numRuns: 60 });
  });
});
