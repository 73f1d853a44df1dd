import type { UnitCode } from "./running-unit.ts";

// In stereo these work on pairs, so the signal "under" one of the top is `channels` places down.

export const push: UnitCode = (machine, { channels }) => {
  for (let channel = 0; channel < channels; channel++) machine.push(machine.get(channels - 1));
};

export const pop: UnitCode = (machine, { channels }) => {
  for (let channel = 0; channel < channels; channel++) machine.pop();
};

export const xch: UnitCode = (machine, { channels }) => {
  for (let channel = 0; channel < channels; channel++) {
    const top = machine.get(channel);
    machine.set(channel, machine.get(channel + channels));
    machine.set(channel + channels, top);
  }
};

type Operation = (top: number, under: number) => number;

const intoTop =
  (operate: Operation): UnitCode =>
  (machine, { channels }) => {
    for (let channel = 0; channel < channels; channel++) {
      machine.set(channel, operate(machine.get(channel), machine.get(channel + channels)));
    }
  };

const replacingBoth =
  (operate: Operation): UnitCode =>
  (machine, { channels }) => {
    for (let channel = 0; channel < channels; channel++) {
      const top = machine.pop();
      machine.set(channels - 1, operate(top, machine.get(channels - 1)));
    }
  };

export const add: UnitCode = intoTop((top, under) => top + under);
export const mul: UnitCode = intoTop((top, under) => top * under);
export const addp: UnitCode = replacingBoth((top, under) => top + under);
export const mulp: UnitCode = replacingBoth((top, under) => top * under);
