import type { Unit } from "../../song/types.ts";
import { isStereo, parameterOf, unitDefinition, WAVES } from "../../song/units.ts";
import { isLfo, isOutput } from "./stack.ts";

/** Lays a knob's values out so that a distance of 1 is about as clear a change anywhere, and on any knob. */
export interface Taper {
  positionOf(value: number): number;
  valueAt(position: number): number;
}

/** A whole number to search. */
export interface Knob extends Taper {
  /** Absent if it is not the instrument's. */
  unit?: Unit;
  name: string;
  /** The unit's parameters that it sets. */
  parameters: readonly string[];
  low: number;
  high: number;
  value: number;
  /** The value at which it leaves the sound plainest, if it has one. */
  neutral?: number | undefined;
}

export const even = (step: number): Taper => ({
  positionOf: (value) => value / step,
  valueAt: (position) => position * step,
});

/** By ratios of the distance from `centre`, but evenly within `knee` of it. */
const around = (centre: number, knee: number, ratio: number): Taper => ({
  positionOf: (value) => Math.asinh((value - centre) / knee) / Math.log(ratio),
  valueAt: (position) => centre + knee * Math.sinh(position * Math.log(ratio)),
});

/** Finest at both ends. */
const ends = (): Taper => ({
  positionOf: (value) => Math.log((value + 3) / (131 - value)) / 0.7,
  valueAt: (position) => 134 / (1 + Math.exp(-0.7 * position)) - 3,
});

function taperOf({ type }: Unit, name: string): Taper {
  if (name === "attack") return even(8);
  if (name === "decay" || name === "release") return even(3);
  if (name === "phase") return even(24);
  if (name === "decibels" || (type === "belleq" && name === "gain")) return even(8);
  if (name === "frequency" || name === "holdfreq") return around(0, 4, 1.2);
  if (name === "amount" || name === "value") return around(64, 3, 1.7);
  if (name === "detune") return around(64, 3, 1.7);
  if (name === "resolution") return even(4);
  if (["color", "shape", "drive", "feedback", "damp"].includes(name)) return ends();
  return around(0, name === "sustain" ? 8 : 2, 1.7);
}

/** Beyond these a unit divides by 0, or rings for ever. */
const LOWEST: Record<string, number> = {
  resonance: 2,
  frequency: 2,
  bandwidth: 1,
  invgain: 1,
  drive: 1,
  shape: 1,
  threshold: 1,
};
const HIGHEST: Record<string, number> = { drive: 127, shape: 127, feedback: 127, damp: 127 };

function neutralOf(unit: Unit, name: string): number | undefined {
  if (name === "color") return parameterOf(unit, "type") === WAVES.sine ? 128 : undefined;
  return name === "shape" ? 64 : name === "phase" || name === "sustain" ? 0 : undefined;
}

function plainKnob(unit: Unit, name: string): Knob {
  return {
    neutral: neutralOf(unit, name),
    ...taperOf(unit, name),
    ...{ unit, name, parameters: [name], low: LOWEST[name] ?? 0, high: HIGHEST[name] ?? 128 },
    get value() {
      return parameterOf(unit, name);
    },
    set value(value) {
      unit.parameters[name] = value;
    },
  };
}

export const STEPS_PER_SEMITONE = 64;

/** Transpose and detune as one, in steps of the latter. */
function pitchKnob(unit: Unit, isPitched: boolean): Knob {
  const reach = 64 * STEPS_PER_SEMITONE;
  return {
    ...even(isLfo(unit) ? 128 : isPitched ? 6 : 32),
    ...{ unit, name: "pitch", parameters: ["transpose", "detune"], low: -reach, high: reach },
    get neutral() {
      const inTune = STEPS_PER_SEMITONE * Math.round(this.value / STEPS_PER_SEMITONE);
      return Math.abs(this.value - inTune) <= 2 && !isLfo(unit) ? inTune : undefined;
    },
    get value() {
      return (parameterOf(unit, "transpose") - 64) * STEPS_PER_SEMITONE + parameterOf(unit, "detune") - 64;
    },
    set value(value) {
      const semitones = Math.round(value / STEPS_PER_SEMITONE);
      unit.parameters.transpose = 64 + semitones;
      unit.parameters.detune = 64 + value - semitones * STEPS_PER_SEMITONE;
    },
  };
}

/** The knobs that shape an instrument's sound, which leaves out its level and its place between the speakers. */
export function knobsOf(units: readonly Unit[], isPitched: boolean): Knob[] {
  return units.flatMap((unit) => {
    if (isOutput(unit) || unit.type === "pan") return [];
    const names = (unitDefinition(unit.type)?.parameters ?? [])
      .filter(({ kind }) => kind === "knob")
      .map(({ name }) => name);
    const knobsBut = (...others: string[]): Knob[] =>
      names.filter((name) => !others.includes(name)).map((name) => plainKnob(unit, name));
    if (unit.type === "noise") return knobsBut("shape");
    if (unit.type !== "oscillator") return knobsBut();
    const type = parameterOf(unit, "type");
    const unused = type === WAVES.gate ? ["color", "shape"] : type === WAVES.pulse ? ["shape"] : [];
    // With several copies, detune is their spread.
    if (isStereo(unit) || parameterOf(unit, "unison") > 0) return knobsBut("transpose", ...unused);
    return [pitchKnob(unit, isPitched), ...knobsBut("transpose", "detune", ...unused)];
  });
}

/** The whole value nearest to a position. */
export function settingAt(knob: Knob, position: number): number {
  return Math.min(Math.max(Math.round(knob.valueAt(position)), knob.low), knob.high);
}
