import { stackEffect, type UnitType } from "../../song/units.ts";
import type { Part, Step } from "./plan.ts";

/** What a song asks of one type of unit. A list with a single value needs neither data nor a branch in a player. */
export interface UnitUsage {
  type: UnitType;
  steps: Step[];
  mono: boolean;
  stereo: boolean;
  /** By port: the distinct raw values. */
  knobs: number[][];
  /** By port: whether any send reaches it. */
  modulated: boolean[];
  /** The distinct values of each parameter that is not a knob. */
  switches: Record<string, number[]>;
}

export const distinct = <T>(values: Iterable<T>): T[] => [...new Set(values)];

export const channelsOf = (step: Step): number => (step.stereo ? 2 : 1);

/** The types of unit that are used, in order of first use. */
export function usageOf(parts: Pick<Part, "steps">[]): Map<UnitType, UnitUsage> {
  const all = parts.flatMap((part) => part.steps);
  const describe = (type: UnitType): UnitUsage => {
    const steps = all.filter((step) => step.type === type);
    const { knobs, switches } = steps[0]!;
    return {
      type,
      steps,
      mono: steps.some((step) => !step.stereo),
      stereo: steps.some((step) => step.stereo),
      knobs: knobs.map((_, port) => distinct(steps.map((step) => step.knobs[port]!))),
      modulated: knobs.map((_, port) => steps.some((step) => step.modulated[port])),
      switches: Object.fromEntries(
        Object.keys(switches).map((name) => [name, distinct(steps.map((step) => step.switches[name]!))]),
      ),
    };
  };
  return new Map(distinct(all.map((step) => step.type)).map((type) => [type, describe(type)]));
}

export const stackEffectOf = ({ type, stereo, switches }: Step): { inputs: number; outputs: number } =>
  stackEffect({ type, parameters: { ...switches, stereo: Number(stereo) } });

/** A step as one voice runs it. */
export interface Visit {
  part: Part;
  /** Counted from the first of the part. */
  voice: number;
  step: Step;
  /** Signals on the stack. Where `before` is less than the step's inputs, it reads zeros from beneath the stack. */
  before: number;
  after: number;
}

/** Everything that runs in one sample, in order. */
export function* visits(parts: Part[]): Generator<Visit> {
  let after = 0;
  for (const part of parts) {
    for (let voice = 0; voice < part.voices; voice++) {
      for (const step of part.steps) {
        const { inputs, outputs } = stackEffectOf(step);
        const before = after;
        after += outputs - inputs;
        yield { part, voice, step, before, after };
      }
    }
  }
}

/** Sums a measure of a step over all voices, such as its delay lines or whether it is a `sync`. */
export function countInAllVoices(parts: Part[], measure: (step: Step) => number): number {
  return parts.reduce((sum, { voices, steps }) => sum + voices * steps.reduce((n, step) => n + measure(step), 0), 0);
}
