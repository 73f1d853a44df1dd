import { bend, rate, signed } from "./curves.ts";
import type { Machine } from "./machine.ts";
import type { RunningUnit, UnitCode } from "./running-unit.ts";

function pushToEachChannel(machine: Machine, unit: RunningUnit, signal: number): void {
  for (let channel = 0; channel < unit.channels; channel++) machine.push(signal);
}

export const loadval: UnitCode = (machine, unit, value) => pushToEachChannel(machine, unit, signed(value));

export const loadnote: UnitCode = (machine, unit) => pushToEachChannel(machine, unit, unit.voice.note / 64 - 1);

const LEVEL = 0;
const HAS_PEAKED = 1;

export const envelope: UnitCode = (machine, unit, attack, decay, sustain, release, gain) => {
  const { state } = unit;
  const level = state[LEVEL]!;
  if (!unit.voice.held) state[LEVEL] = Math.max(level - rate(release), 0);
  else if (state[HAS_PEAKED]) state[LEVEL] = Math.max(level - rate(decay), sustain);
  else {
    state[LEVEL] = Math.min(level + rate(attack), 1);
    if (state[LEVEL] === 1) state[HAS_PEAKED] = 1;
  }
  pushToEachChannel(machine, unit, state[LEVEL] * gain);
};

export const noise: UnitCode = (machine, unit, shape, gain) => {
  for (let channel = 0; channel < unit.channels; channel++) {
    machine.seed = Math.imul(machine.seed, 16007);
    machine.push(bend(Math.fround(machine.seed) / -(2 ** 31), shape) * gain);
  }
};
