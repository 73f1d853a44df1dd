import { signed } from "./curves.ts";
import type { Machine } from "./machine.ts";
import type { RunningUnit, UnitCode } from "./running-unit.ts";
import { pop } from "./stack.ts";

const MAIN_BUS = 0;
const AUX_BUS = 2;

function addToBus(machine: Machine, { channels, voice }: RunningUnit, bus: number, gain: number): void {
  for (let channel = 0; channel < channels; channel++) {
    machine.add(machine.buses, bus + channel, machine.get(channel) * gain * voice.gain * voice.volume);
  }
}

export const out: UnitCode = (machine, unit, gain) => {
  addToBus(machine, unit, MAIN_BUS, gain);
  pop(machine, unit);
};

export const outaux: UnitCode = (machine, unit, outgain, auxgain) => {
  addToBus(machine, unit, MAIN_BUS, outgain);
  addToBus(machine, unit, AUX_BUS, auxgain);
  pop(machine, unit);
};

export const aux: UnitCode = (machine, unit, gain) => {
  addToBus(machine, unit, unit.source.parameters.channel ?? 0, gain);
  pop(machine, unit);
};

export const takeBus: UnitCode = (machine, { channels, source }) => {
  const first = source.parameters.channel ?? 0;
  for (let bus = first + channels - 1; bus >= first; bus--) {
    machine.push(machine.buses[bus]!);
    machine.buses[bus] = 0;
  }
};

export const send: UnitCode = (machine, unit, amount) => {
  for (const { ports, port } of unit.targets) {
    for (let channel = 0; channel < unit.channels && port + channel < ports.length; channel++) {
      machine.add(ports, port + channel, machine.get(channel) * signed(amount));
    }
  }
  if (unit.source.parameters.sendpop) pop(machine, unit);
};

export const receive: UnitCode = (machine, unit, left, right) => {
  if (unit.channels === 2) machine.push(right);
  machine.push(left);
};

export const speed: UnitCode = (machine, { state }) => {
  const extra = Math.fround(state[0]! + Math.fround(2 ** ((64 * machine.pop()) / 29) - 1));
  const whole = Math.round(extra);
  state[0] = extra - whole;
  machine.ticks += whole;
  machine.watch(whole);
};

export const sync: UnitCode = (machine) => {
  machine.syncValues[machine.syncCount++] = machine.get(0);
};
