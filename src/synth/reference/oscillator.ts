import { WAVES } from "../../song/units.ts";
import { bend, signed } from "./curves.ts";
import type { RunningUnit, UnitCode } from "./running-unit.ts";

const { fround } = Math;

/** Cycles per frame at pitch 0. */
const NOTE_STEP = 9.2696138e-5;
const LFO_STEP = 3.8e-5;
const WORDS_PER_CYCLE = 84.28074964676522;
/** The state holds a phase for each of four copies and two channels, then the gate's smoother for each channel. */
const SMOOTHERS = 8;

const wrap = (phase: number): number => phase - Math.floor(phase);

const sine = (p: number, color: number): number => (p < color ? Math.sin((2 * Math.PI * p) / color) : 0);
const trisaw = (p: number, color: number): number => 2 * (p < color ? p / color : (1 - p) / (1 - color)) - 1;
const pulse = (p: number, color: number): number => (p < color ? 1 : -1);

function gate({ source, state }: RunningUnit, channel: number, p: number): number {
  const { color = 0, shape = 0 } = source.parameters;
  const steps = Math.floor(color) + 256 * Math.floor(shape);
  const bit = (steps >> (Math.floor(16 * p + 0.5) % 16)) & 1;
  state[SMOOTHERS + channel] = bit + (255 / 256) * (state[SMOOTHERS + channel]! - bit);
  return state[SMOOTHERS + channel]!;
}

function sample({ source }: RunningUnit, bank: Int16Array, p: number): number {
  const { samplestart = 0, loopstart = 0, looplength = 0 } = source.parameters;
  let word = Math.floor(WORDS_PER_CYCLE * p + 0.5);
  if (word >= loopstart) word = loopstart + ((word - loopstart) % Math.max(looplength, 1));
  return (bank[samplestart + word] ?? 0) / 32767;
}

export const oscillator: UnitCode = (machine, unit, transpose, detune, phase, color, shape, gain, frequency) => {
  const { type = WAVES.sine, lfo = 0, unison = 0 } = unit.source.parameters;
  const wave = type === WAVES.sine ? sine : type === WAVES.trisaw ? trisaw : pulse;
  let offset = phase;
  // Right is made first, so that left ends on top.
  for (let channel = 0; channel < unit.channels; channel++) {
    let spread = channel === 0 ? signed(detune) : -signed(detune);
    let sum = 0;
    for (let copy = 0; copy <= unison; copy++) {
      if (copy > 0) offset = fround(offset + fround(1 / 12));
      const pitch = fround(64 * signed(transpose) + spread) + (lfo ? 0 : unit.voice.note);
      // The step is a double. Only its sum with the phase is rounded, and that rounding can be heard in long notes.
      const step = 2 ** (pitch / 12) * (lfo ? LFO_STEP : NOTE_STEP) + frequency;
      const slot = 2 * copy + channel;
      const stepped = unit.state[slot]! + step;
      unit.state[slot] = type === WAVES.sample ? stepped : wrap(stepped);
      const p = stepped + offset;
      let signal: number;
      if (type === WAVES.gate) signal = gate(unit, channel, wrap(p));
      else if (type === WAVES.sample) signal = bend(fround(sample(unit, machine.samples, p)), shape);
      else signal = bend(fround(wave(wrap(p), color)), shape);
      sum = fround(sum + fround(signal * gain));
      spread *= -0.5;
    }
    machine.push(sum);
  }
};
