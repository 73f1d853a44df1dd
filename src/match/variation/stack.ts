import type { Unit } from "../../song/types.ts";
import { isStereo, parameterOf, stackEffect } from "../../song/units.ts";

/** A place between two units, and what lies on the stack there. */
export interface Gap {
  /** The index of the unit after it. */
  index: number;
  depth: number;
  /** Whether the top signal is a sound, and not an envelope or the like. */
  isSound: boolean;
  isStereo: boolean;
}

export const isOutput = ({ type }: Unit): boolean => type === "out" || type === "outaux" || type === "aux";
export const isLfo = (unit: Unit): boolean => unit.type === "oscillator" && parameterOf(unit, "lfo") === 1;
export const isTone = (unit: Unit): boolean => unit.type === "oscillator" && !isLfo(unit);

/** One more than there are units, or nothing if a unit finds too few signals or any are left over. */
export function gapsOf(units: readonly Unit[]): Gap[] | undefined {
  const stack: Pick<Gap, "isSound" | "isStereo">[] = [];
  const gaps: Gap[] = [{ index: 0, depth: 0, isSound: false, isStereo: false }];
  for (const unit of units) {
    const { inputs, outputs } = stackEffect(unit);
    if (inputs > stack.length) return undefined;
    const taken = stack.splice(stack.length - inputs);
    const isSound = isTone(unit) || ["noise", "in"].includes(unit.type) || taken.some((signal) => signal.isSound);
    const made = { isSound, isStereo: isStereo(unit) || unit.type === "pan" };
    const kept = unit.type === "mul" || unit.type === "add" ? taken.slice(0, inputs / 2) : [];
    if (unit.type === "xch") stack.push(...taken.reverse());
    else stack.push(...kept, ...new Array(outputs - kept.length).fill(made));
    gaps.push({ index: gaps.length, depth: stack.length, isSound: false, isStereo: false, ...stack.at(-1) });
  }
  return stack.length === 0 ? gaps : undefined;
}

export const deepestOf = (gaps: readonly Gap[]): number => Math.max(...gaps.map(({ depth }) => depth));

export function copyUnits(units: readonly Unit[]): Unit[] {
  return units.map((unit) => ({
    ...unit,
    parameters: { ...unit.parameters },
    ...(unit.varargs && { varargs: [...unit.varargs] }),
  }));
}
