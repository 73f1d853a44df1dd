import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import * as m from "../../src/modular/index.ts";
import { describeWith, sharedPath } from "../support/needs.ts";
import { largestDifference, readFrames, renderVoice, rms, sequence } from "./support.ts";

const FRAMES = 256;
const RATE = 44100;
const SIGNALS = {
  zero: () => 0,
  one: () => 1,
  impulse: (n) => Number(n === 0),
  ramp: (n) => ((5 * n) % 64) / 32 - 1,
  pulse: (n) => (n % 48 < 16 ? 0.75 : -0.25),
  tri: (n) => Math.abs((n % 128) - 64) / 32 - 1,
  slow: (n) => n / 256,
  wide: (n) => (n - 128) / 64,
  speed: (n) => 0.5 + n / 128,
};
const SHAPES = { sin: "sine", square: "square", saw: "saw", tri: "triangle", sawsin: "sawSine" };

const input = (name) =>
  Array.isArray(name) ? name.map(input) : sequence(Array.from({ length: FRAMES }, (_, n) => SIGNALS[name](n)));

function oscillator({ shape, hz, phase, gain, dc, modDepth = 0 }, { mod = m.signal(0) }) {
  const options = { hz, phase, gain, offset: dc };
  if (shape === "blepSaw") return m.blepSaw(options);
  if (shape === "blepPwm") return m.blepPwm({ ...options, width: mod });
  if (/spiral/i.test(shape)) return m.spiral({ ...options, turns: mod });
  // The plain shapes were recorded with their phase and their modulation in radians.
  options.phase = m.product(phase, 1 / (2 * Math.PI));
  options.hz = m.sum(hz, m.product(mod, modDepth, RATE / (2 * Math.PI)));
  return shape === "impulse" ? m.impulse(options) : m.oscillator(SHAPES[shape], options);
}

const NODES = {
  osc: oscillator,
  formantOsc: (p) => m.formantOscillator({ ...p, offset: p.dc }),
  pluck: (p) => m.pluck({ ...p, offset: p.dc }),
  adsr: (p, { speed }) => m.adsr({ ...p, peak: p.peakGain, sustain: p.sustainGain, speed }),
  biquad: (p, { src }) => m.biquad(src, { ...p, decibels: p.dbGain }),
  iir: (p, { src }) => m.stateVariable(src, p),
  fourPole: (p, { src }) => m.fourPole(src, { ...p, tuning: p.coeff }),
  formantFilter: (p, { src }) => m.vowelFilter(src, p),
  foldback: (p, { src }) => m.foldback(src, { ...p, gain: p.amp }),
  // The original's delay is a frame shorter than its length, and its pan moves only every 32 frames.
  delay: (p, { src }) => m.delay(src, { seconds: m.product(m.sum(p.length, -1), 1 / RATE), feedback: p.feedback }),
  pan: (p, { src, mod = 0 }) => m.pan(src, m.sampleAndHold(m.sum(p.pos, mod), 32)),
  sum: (_, { a, b }) => m.sum(a, b),
  product: (_, { a, b }) => m.product(a, b),
  productSum: (_, { a, b, c, d }) => m.sum(m.product(a, b), m.product(c, d)),
  weightedSum: ({ ka, kb }, { a, b }) => m.sum(m.product(a, ka), m.product(b, kb)),
  copy: (_, { src }) => src,
  bassBoost: (p, { src }) => m.bassBoost(src, { ...p, gain: p.amp }),
};

/** With `asNote`, every number reaches the node as a note's value rather than as a constant. */
function renderNode({ node, params, inputs }, asNote, frames = FRAMES) {
  const numbers = Object.fromEntries(Object.entries(params).filter(([, value]) => typeof value === "number"));
  const voice = ({ note }) => {
    const signals = Object.fromEntries(Object.entries(inputs).map(([name, signal]) => [name, input(signal)]));
    return NODES[node]({ ...params, ...(asNote && note) }, signals);
  };
  return renderVoice(voice, frames, { note: numbers, heldFrames: params.releaseAtSample });
}

function renderMixdown({ params, inputs }) {
  const names = Object.values(inputs);
  const clip = params.format === "float32";
  const synth = new m.ModularSynth({ voices: names.length, clip, voice: ({ index }) => input(names[index]) });
  for (const _ of names) synth.play();
  const samples = readFrames(synth, FRAMES);
  return clip ? samples : m.toInt16(samples);
}

function renderGraph({ params: { globalLfo, voices, chain } }) {
  const [envelope, wave, , filter, , echo] = chain;
  const synth = new m.ModularSynth({
    voices: voices.length,
    note: { pos: 0 },
    shared: () => oscillator(globalLfo, {}),
    voice({ note, shared }) {
      const shaped = m.product(oscillator({ ...wave, hz: note.hz }, {}), NODES.adsr(envelope, { speed: shared }));
      const panned = m.pan(m.stateVariable(shaped, filter), note.pos);
      return m.delay(panned, { seconds: (echo.length - 1) / RATE, feedback: echo.feedback });
    },
  });
  for (const { hz, pos, startSample } of voices) synth.at(startSample / RATE, () => synth.play({ hz, pos }));
  return readFrames(synth, FRAMES);
}

describeWith(["../shared"], "the nodes recorded from synstack", () => {
  const { cases } = JSON.parse(readFileSync(sharedPath("reference/synstack/node-cases.json"), "utf8"));

  it("are all here", () => expect(cases).toHaveLength(69));

  it.each(cases)("$name", (recorded) => {
    const whole = { mixdown: renderMixdown, graph: renderGraph }[recorded.node];
    const renders = whole ? [whole(recorded)] : [renderNode(recorded, false), renderNode(recorded, true)];
    const tolerance = recorded.toleranceExactTrig ?? recorded.tolerance;
    for (const samples of renders) expect(largestDifference(samples, recorded.samples)).toBeLessThanOrEqual(tolerance);
  });

  it.each(cases.filter(({ stats }) => stats))("$name rings as long", (recorded) => {
    const samples = renderNode(recorded, true, RATE);
    const levels = [0, 4, 8].map((tenth) => rms(samples.subarray(tenth * 4410, (tenth + 1) * 4410)));
    const { rmsFirst100ms, rms400to500ms, rms800to900ms } = recorded.stats;
    expect(largestDifference(levels, [rmsFirst100ms, rms400to500ms, rms800to900ms])).toBeLessThan(1e-4);
  });
});
