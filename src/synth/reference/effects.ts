import { bend, rate, signed } from "./curves.ts";
import type { UnitCode } from "./running-unit.ts";

const { fround } = Math;

/** A unit that treats each channel alike and remembers nothing. */
const shaper =
  (shape: (x: number, amount: number) => number): UnitCode =>
  (machine, unit, amount) => {
    for (let channel = 0; channel < unit.channels; channel++) machine.set(channel, shape(machine.get(channel), amount));
  };

export const gain: UnitCode = shaper((x, gain) => x * gain);
export const invgain: UnitCode = shaper((x, invgain) => x / invgain);
export const dbgain: UnitCode = shaper((x, decibels) => x * fround(10 ** (2 * signed(decibels))));
export const distort: UnitCode = shaper(bend);
export const clip: UnitCode = shaper((x) => Math.min(Math.max(x, -1), 1));

/** Halves round away from zero. */
export const crush: UnitCode = shaper((x, resolution) => {
  const step = rate(resolution);
  return Math.sign(x) * Math.round(fround(Math.abs(x) / step)) * step;
});

export const hold: UnitCode = (machine, { channels, state }, holdfreq) => {
  for (let channel = 0; channel < channels; channel++) {
    const counter = 2 * channel;
    const held = counter + 1;
    state[counter]! -= fround(holdfreq * holdfreq);
    if (state[counter]! <= 0) {
      state[held] = machine.get(channel);
      state[counter]! += 1;
    }
    machine.set(channel, state[held]!);
  }
};

export const pan: UnitCode = (machine, unit, panning) => {
  if (unit.channels === 1) machine.push(machine.get(0));
  machine.set(0, machine.get(0) * fround(1 - panning));
  machine.set(1, machine.get(1) * panning);
};

/** Chamberlin's state-variable filter. */
export const filter: UnitCode = (machine, { channels, state, source }, frequency, resonance) => {
  const { lowpass = 0, bandpass = 0, highpass = 0 } = source.parameters;
  const f = fround(frequency * frequency);
  for (let channel = 0; channel < channels; channel++) {
    const low = 2 * channel;
    const band = low + 1;
    state[low]! += fround(f * state[band]!);
    const high = fround(fround(machine.get(channel) - state[low]!) - fround(resonance * state[band]!));
    state[band]! += fround(f * high);
    machine.set(channel, lowpass * state[low]! + bandpass * state[band]! + highpass * high);
  }
};

/** The peaking biquad of the Audio EQ Cookbook, in transposed direct form II. */
export const belleq: UnitCode = (machine, { channels, state }, frequency, bandwidth, gain) => {
  const omega = 2 * frequency * frequency;
  const alpha = 2 * bandwidth * Math.sin(omega);
  const amplitude = 10 ** signed(gain);
  const b0 = fround(1 + alpha * amplitude);
  const b2 = fround(1 - alpha * amplitude);
  const a0 = fround(1 + alpha / amplitude);
  const a2 = fround(1 - alpha / amplitude);
  const a1AndB1 = fround(-2 * Math.cos(omega));
  for (let channel = 0; channel < channels; channel++) {
    const first = 2 * channel;
    const second = first + 1;
    const x = machine.get(channel);
    const y = fround((b0 * x + state[first]!) / a0);
    state[first] = a1AndB1 * (x - y) + state[second]!;
    state[second] = b2 * x - a2 * y;
    machine.set(channel, y);
  }
};

export const compressor: UnitCode = (machine, { channels, state }, attack, release, invgain, threshold, ratio) => {
  let power = 0;
  for (let channel = 0; channel < channels; channel++) power = fround(power + fround(machine.get(channel) ** 2));
  state[0]! += fround(fround(power - state[0]!) * rate(power < state[0]! ? release : attack));
  const level = state[0]!;
  const limit = fround(threshold * threshold);
  const reduction = level > limit ? (limit / level) ** (ratio / 2) : 1;
  for (let channel = 0; channel < channels; channel++) machine.push(reduction / invgain);
};
