import { renderSong } from "timbrel";
import { describe, expect, it } from "vitest";
import { ENGINES } from "../support/engines.ts";
import {
  channelOf,
  constant,
  instrument,
  maxDifference,
  oscillator,
  out,
  peakOf,
  readSamples,
  songOf,
  unit,
} from "../support/songs.ts";

// Every expectation here is worked out from the unit's definition, and needs no recording.

const A440 = 81;
const times = (length: number, at: (frame: number) => number) => Array.from({ length }, (_, frame) => at(frame));
/** 1 on the first frame, then 0: the attack takes one frame, and so does the decay. */
const impulse = (stereo = 0) => unit("envelope", { gain: 128, stereo });
/** Rises by 1/4096 a frame. */
const ramp = () => unit("envelope", { attack: 64, sustain: 128, gain: 128 });
const send = (parameters: object) => unit("send", { amount: 128, sendpop: 1, ...parameters });

describe.each(ENGINES)("$name engine", ({ engine }) => {
  const renderPatch = (patch, notes = [[A440]], options = {}) =>
    readSamples(renderSong(songOf(patch, notes), { engine, ...options }));
  const left = (units, notes = [A440], options = {}) =>
    channelOf(renderPatch([instrument([...units, out()])], [notes], options), 0);
  const expectNear = (actual, expected: number[], tolerance = 1e-5) =>
    expect(maxDifference(actual.slice(0, expected.length), expected)).toBeLessThan(tolerance);

  const [a, b, c, d] = [0.75, 0.5, -0.25, 0.125].map((value) => constant(value));
  const aux = (channel: number, stereo = 0) => unit("aux", { gain: 128, channel, stereo });
  const pop = (stereo = 0) => unit("pop", { stereo });
  it.each([
    ["add", [a, b, unit("add")], [1.25, 0.75]],
    ["mul", [a, b, unit("mul")], [0.375, 0.75]],
    ["addp", [c, a, b, unit("addp")], [1.25, -0.25]],
    ["mulp", [c, a, b, unit("mulp")], [0.375, -0.25]],
    ["xch", [a, b, unit("xch")], [0.75, 0.5]],
    ["push and pop", [a, b, pop(), unit("push")], [0.75, 0.75]],
    ["stereo addp", [a, b, c, d, unit("addp", { stereo: 1 })], [0.625, 0.5]],
    ["stereo mulp", [a, b, c, d, unit("mulp", { stereo: 1 })], [0.0625, -0.1875]],
    ["stereo xch", [a, b, c, d, unit("xch", { stereo: 1 }), pop(1)], [0.125, -0.25]],
    ["stereo push", [a, b, unit("push", { stereo: 1 }), unit("mulp", { stereo: 1 })], [0.25, 0.5625]],
    ["loadnote", [unit("loadnote", { stereo: 1 })], [17 / 64, 17 / 64]],
    ["gain", [a, b, unit("gain", { gain: 32 })], [0.125, 0.75]],
    ["invgain", [a, b, unit("invgain", { invgain: 32, stereo: 1 })], [2, 3]],
    ["dbgain", [a, b, unit("dbgain", { decibels: 96 })], [5, 0.75]],
    ["clip", [c, b, unit("invgain", { invgain: 16, stereo: 1 }), unit("clip", { stereo: 1 })], [1, -1]],
    ["distort", [c, b, unit("distort", { drive: 96, stereo: 1 })], [0.75, -0.5]],
    [
      "distort where it would be 0 / 0",
      [constant(1), unit("distort"), constant(0), unit("distort", { drive: 128 })],
      [0, 0],
    ],
    ["crush", [constant(-0.296875), constant(0.328125), unit("crush", { resolution: 16, stereo: 1 })], [0.375, -0.25]],
    ["pan", [b, unit("pan", { panning: 32 })], [0.375, 0.125]],
    ["aux and in", [a, b, aux(6, 1), c, aux(7), unit("in", { channel: 6, stereo: 1 })], [0.5, 0.5]],
    ["outaux", [a, unit("outaux", { outgain: 64, auxgain: 32 }), unit("in", { channel: 2 }), b], [0.875, 0.1875]],
    [
      "a compressor at 1/4 over its threshold",
      [b, unit("compressor", { threshold: 16, ratio: 64, invgain: 64 })],
      [1, 0.5],
    ],
    [
      "a stereo send over one signal",
      [a, send({ target: 1, stereo: 1, sendpop: 0 }), pop(), unit("receive", { stereo: 1 }, { id: 1 })],
      [0.75, 0],
    ],
    ["a send to nothing", [a, b, c, send({ target: 9 })], [0.5, 0.75]],
    ["units that do not run", [a, b, unit(""), unit("pop", {}, { disabled: true }), unit("delay")], [0.5, 0.75]],
  ])("%s", (_, units, frame) => expectNear(renderPatch([instrument([...units, out(1)])]), [...frame, ...frame]));

  it("draws an envelope in straight lines", () => {
    const envelope = unit("envelope", { attack: 48, decay: 48, sustain: 64, release: 64, gain: 64 });
    const level = (n: number) =>
      n <= 512 ? n / 512 : n <= 4410 ? Math.max(2 - n / 512, 0.5) : Math.max(0.5 - (n - 4410) / 4096, 0);
    expectNear(
      left([envelope], [A440, 0]),
      times(8820, (frame) => level(frame + 1) / 2),
    );
  });

  it("takes noise from one generator, right before left", () => {
    const draw = (n: number) => Number(BigInt.asIntN(32, 16007n ** BigInt(n))) / -(2 ** 31);
    const samples = renderPatch([instrument([unit("noise", { shape: 64, gain: 128, stereo: 1 }), out(1)])]);
    expectNear(
      samples,
      times(200, (i) => draw(i % 2 ? i : i + 2)),
    );
  });

  describe("oscillator", () => {
    const cycles = (frame: number, hertz = 440) => ((frame + 1) * hertz) / 44100;
    const sine = (phase: number) => Math.sin(2 * Math.PI * phase);
    const hertz = (semitones: number) => 440 * 2 ** (semitones / 12);
    // The pitch constant makes note 81 a few parts in a million off 440 Hz.
    const expectWave = (parameters: object, wave: (frame: number) => number) =>
      expectNear(left([oscillator(parameters)]), times(300, wave), 1e-3);

    it("plays note 81 at 440 Hz", () => expectWave({}, (n) => sine(cycles(n))));
    it("transposes, detunes and shifts", () =>
      expectWave({ transpose: 76, detune: 32, phase: 32 }, (n) => sine(cycles(n, hertz(11.5)) + 0.25)));
    it("squeezes a sine into its color", () =>
      expectWave({ color: 64 }, (n) => (cycles(n) % 1 < 0.5 ? sine(2 * cycles(n)) : 0)));
    it("makes a triangle", () => expectWave({ type: 1, color: 64 }, (n) => 1 - 4 * Math.abs((cycles(n) % 1) - 0.5)));
    it("makes a pulse", () => expectWave({ type: 2, color: 32 }, (n) => (cycles(n) % 1 < 0.25 ? 1 : -1)));
    it("ignores the note as an LFO", () => expectWave({ lfo: 1, transpose: 112 }, (n) => sine((n + 1) * 16 * 3.8e-5)));
    it("spreads unison copies", () =>
      expectWave({ unison: 2, detune: 128 }, (n) =>
        [1, -0.5, 0.25].reduce((sum, detune, copy) => sum + sine(cycles(n, hertz(detune)) + copy / 12), 0),
      ));
    it("smooths a gate", () => expectWave({ type: 3, lfo: 1, color: 1, shape: 0 }, (n) => 1 - (255 / 256) ** (n + 1)));

    it("reads a sample and folds into its loop", () => {
      const samples = Int16Array.from({ length: 100 }, (_, word) => 100 * word);
      const sampler = oscillator({ type: 4, samplestart: 10, loopstart: 20, looplength: 5 });
      const index = (n: number) => Math.round(84.28075 * cycles(n));
      const word = (n: number) => 10 + (index(n) < 20 ? index(n) : 20 + (index(n) % 5));
      expectNear(
        left([sampler], [A440], { samples }),
        times(60, (n) => samples[word(n)] / 32767),
      );
      expect(peakOf(left([sampler]))).toBe(0);
    });
  });

  it("holds a sample for four frames at half the frequency", () => {
    const taken = (n: number) => (n < 3 ? 0 : n - ((n + 1) % 4));
    expectNear(
      left([ramp(), unit("hold", { holdfreq: 64 })]),
      times(40, (n) => (taken(n) + 1) / 4096),
    );
  });

  it.each([
    [{ lowpass: 1 }, [0, 1 / 16, 27 / 256]],
    [{ bandpass: -1 }, [-1 / 4, -11 / 64]],
    [{ highpass: 1 }, [1, -5 / 16]],
  ])("filters an impulse with %o", (outputs, response) =>
    expectNear(left([impulse(), unit("filter", { frequency: 64, resonance: 128, ...outputs })]), response),
  );

  it("boosts the centre of a bell by its gain", () => {
    const frequency = 128 * Math.sqrt((Math.PI * 440) / 44100);
    const samples = left([oscillator(), unit("belleq", { frequency, bandwidth: 64, gain: 96 })]);
    expect(peakOf(samples.subarray(4000))).toBeCloseTo(10, 1);
  });

  describe("delay", () => {
    const delay = (varargs: number[], parameters = {}) =>
      unit("delay", { pregain: 64, ...parameters }, { varargs, id: 1 });
    /** Undoes the DC blocker, and lists what is left by frame. */
    function echoesIn(samples: Float32Array) {
      const echoes: Record<number, number> = {};
      let level = 0;
      samples.forEach((sample, frame) => {
        level += sample - (255 / 256) * (samples[frame - 1] ?? 0);
        if (Math.abs(level) > 1e-3) echoes[frame] = Number(level.toFixed(4));
      });
      return echoes;
    }

    it.each([
      ["feeds back", [delay([1500], { dry: 128, feedback: 32 })], { 0: 1, 1500: 0.25, 3000: 0.0625 }],
      ["sums its lines", [delay([10, 20])], { 10: 0.25, 20: 0.25 }],
      ["follows the tempo", [delay([6], { notetracking: 2 })], { 2205: 0.25 }],
      ["follows the note", [delay([10763], { notetracking: 1 })], { 100: 0.25 }],
      ["is moved by its port", [constant(1 / 64), send({ target: 1, port: 4 }), delay([100])], { 612: 0.25 }],
    ])("%s", (_, units, echoes) => expect(echoesIn(left([impulse(), ...units]))).toEqual(echoes));

    it("gives the first half of its times to the right", () => {
      const samples = renderPatch([instrument([impulse(1), delay([10, 20], { stereo: 1 }), out(1)])]);
      expect([0, 1].map((channel) => echoesIn(channelOf(samples, channel)))).toEqual([{ 20: 0.25 }, { 10: 0.25 }]);
    });

    it("keeps its echoes when the voice restarts", () =>
      expect(echoesIn(left([impulse(), delay([5000])], [A440, A440]))).toEqual({ 5000: 0.25 }));
  });

  describe("send", () => {
    const receive = () => unit("receive", {}, { id: 1 });

    it("reaches a later unit at once, and an earlier one a frame later", () => {
      expectNear(left([impulse(), send({ target: 1 }), receive()]), [1, 0, 0]);
      expectNear(left([receive(), impulse(), send({ target: 1 })]), [0, 1, 0]);
    });

    it("feeds back", () => {
      const loop = [receive(), impulse(), unit("addp"), send({ target: 1, amount: 32, sendpop: 0 })];
      expectNear(left(loop), [1, -0.5, 0.25, -0.125]);
    });

    it.each([
      [0, 1.5],
      [2, 0.5],
    ])("with voice %i gives %f to three voices of another instrument", (voice, sum) => {
      const patch = [instrument([constant(0.5), send({ target: 1, voice })]), instrument([receive(), out()], 3)];
      expectNear(renderPatch(patch), [sum, 0]);
    });

    it("reaches the 40th unit", () => {
      const padding = Array.from({ length: 37 }, () => unit("gain", { gain: 128 }));
      expectNear(left([constant(0.5), ...padding, send({ target: 1 }), receive()]), [0.5]);
    });
  });

  it("passes signals from one instrument to the next on the stack", () =>
    expectNear(renderPatch([instrument([a]), instrument([b, unit("addp"), out()])]), [1.25, 0]));

  it.each([
    [29 / 64, 2205],
    [-29 / 64, 8820],
  ])("plays a row at speed %f in %i frames", (speed, frames) =>
    expect(Math.abs(left([constant(speed), unit("speed"), a]).length - frames)).toBeLessThanOrEqual(1),
  );

  it("records sync values every 256 frames", () => {
    const groups: number[][] = [];
    left([ramp(), unit("sync")], [A440], { onSync: (values, row) => groups.push([row, ...values]) });
    expect(groups).toHaveLength(18);
    expect(groups[3]).toEqual([768 / 4410, 769 / 4096]);
  });
});
