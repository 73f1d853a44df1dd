import { exp2 } from "../../../signal/math.ts";
import type { Signal } from "../../../signal/signal.ts";
import { AUX_BUS, MAIN_BUS } from "../buses.ts";
import type { UnitBuilder, UnitCode } from "../unit-builder.ts";
import { signed } from "./curves.ts";

function addToBus({ machine, voice }: UnitBuilder, signals: readonly Signal[], bus: number, gain: Signal): void {
  signals.forEach((signal, channel) => {
    const scaled = signal.multiply(gain).multiply(voice.level);
    machine.buses.add(bus + channel, { signal: scaled, instrument: voice.instrument });
  });
}

export const out: UnitCode = (unit) => addToBus(unit, unit.pop(), MAIN_BUS, unit.value("gain"));

export const outaux: UnitCode = (unit) => {
  const signals = unit.pop();
  addToBus(unit, signals, MAIN_BUS, unit.value("outgain"));
  addToBus(unit, signals, AUX_BUS, unit.value("auxgain"));
};

export const aux: UnitCode = (unit) => addToBus(unit, unit.pop(), unit.choice("channel"), unit.value("gain"));

export const takeBus: UnitCode = (unit) => {
  const first = unit.choice("channel");
  unit.push(Array.from({ length: unit.channels }, (_, channel) => unit.machine.buses.take(first + channel)));
};

export const send: UnitCode = (unit) => {
  const { machine, voice } = unit;
  const amount = signed(unit.value("amount"));
  const signals = (unit.choice("sendpop") ? unit.pop() : unit.peek()).map((signal) => signal.multiply(amount));
  const leavesVoice = machine.ports.send(voice.number, unit.index, signals);
  if (leavesVoice) for (const signal of signals) machine.handedOn.push({ signal, instrument: voice.instrument });
};

export const receive: UnitCode = (unit) =>
  unit.push(["left", "right"].slice(0, unit.channels).map((name) => unit.port(name) ?? unit.graph.signal(0)));

export const speed: UnitCode = (unit) => {
  const remainder = unit.state("remainder");
  const extra = remainder.output.add(exp2(unit.pop()[0]!, 64 / 29).subtract(1));
  const whole = extra.add(0.5).floor();
  remainder.feed(extra.subtract(whole));
  unit.machine.extraTicks.push({ signal: whole, instrument: unit.voice.instrument });
};

export const sync: UnitCode = (unit) => void unit.machine.syncs.push(unit.peek()[0]!);
