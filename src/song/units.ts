import type { Unit } from "./types.ts";
import { type StackEffect, UNITS, type UnitDefinition, type UnitType } from "./unit-table.ts";

export { formatParameter, type ParameterDefinition, type Quantity } from "./parameters.ts";
export { type StackEffect, UNITS, type UnitDefinition, type UnitType } from "./unit-table.ts";

/** The values of an oscillator's `type`. */
export const WAVES = { sine: 0, trisaw: 1, pulse: 2, gate: 3, sample: 4 } as const;

/** The values of a delay's `notetracking`. */
export const TRACKING = { fixed: 0, pitch: 1, tempo: 2 } as const;

/** How many zeros lie beneath the stack, for units that read more signals than there are. */
export const STACK_UNDERFLOW = 4;

export function isUnitType(type: string): type is UnitType {
  return Object.hasOwn(UNITS, type);
}

export function unitDefinition(type: string): UnitDefinition | undefined {
  return isUnitType(type) ? UNITS[type] : undefined;
}

/** The raw value of a parameter. An absent one is 0. */
export function parameterOf(unit: Unit, name: string): number {
  return unit.parameters[name] ?? 0;
}

/** `speed` and `sync` are always mono, whatever stray parameter they carry. */
export function isStereo(unit: Unit): boolean {
  return unit.parameters.stereo === 1 && unit.type !== "speed" && unit.type !== "sync";
}

/** What a unit does to the stack when it runs. */
export function stackEffect(unit: Unit): StackEffect {
  const effect = unitDefinition(unit.type)?.stack[isStereo(unit) ? "stereo" : "mono"] ?? { inputs: 0, outputs: 0 };
  return unit.type === "send" && unit.parameters.sendpop === 1 ? { inputs: effect.inputs, outputs: 0 } : effect;
}

/** A unit with the table's defaults, but for the parameters given. */
export function createUnit(type: UnitType, parameters: Record<string, number> = {}): Unit {
  if (!isUnitType(type)) throw new RangeError(`there is no unit ${JSON.stringify(type)}`);
  const defaults = Object.fromEntries(UNITS[type].parameters.map((each) => [each.name, each.default]));
  const unit: Unit = { type, parameters: { ...defaults, ...parameters } };
  if (type === "delay") unit.varargs = isStereo(unit) ? [36, 36] : [36];
  return unit;
}
