import { LIMITS } from "./limits.ts";
import { nearestName } from "./nearest-name.ts";
import { type Path, plural, quote } from "./problems.ts";
import type { Patch, Unit } from "./types.ts";
import {
  isStereo,
  type ParameterDefinition,
  parameterOf,
  STACK_UNDERFLOW,
  stackEffect,
  UNITS,
  unitDefinition,
} from "./units.ts";
import { countVoices, isActive, linesPerChannel } from "./wiring.ts";

export type Report = (path: Path, message: string) => void;

/** Sointu stores a knob in a byte, so it plays values up to this although its editor stops at 128. */
const LARGEST_KNOB = 255;

export const isCount = (value: number, least: number): boolean => Number.isInteger(value) && value >= least;

export const countUnits = (patch: Patch): number => patch.reduce((sum, { units }) => sum + units.length, 0);

/** Reports what keeps a patch from playing. A lone instrument may leave signals to another, or take some. */
export function findPatchErrors(patch: Patch, error: Report, isWhole = true): void {
  if (countUnits(patch) > LIMITS.units) {
    findExcess(patch, error);
    return;
  }
  let isSound = true;
  const report: Report = (path, message) => {
    isSound = false;
    error(path, message);
  };
  patch.forEach(({ numVoices, units }, index) => {
    if (!isCount(numVoices, 1))
      report(["patch", index, "numvoices"], `numvoices is ${numVoices}, but must be 1 or more`);
    units.forEach((unit, unitIndex) => {
      if (unit.type !== "" && !unit.disabled) findUnitErrors(unit, ["patch", index, "units", unitIndex], report);
    });
  });
  if (isSound) findExcess(patch, report);
  // After an unknown unit, the stack would only give false leads.
  if (isSound && isWhole) walkStack(patch, error);
}

function findUnitErrors(unit: Unit, path: Path, error: Report): void {
  const definition = unitDefinition(unit.type);
  if (!definition) {
    const nearest = nearestName(unit.type, Object.keys(UNITS));
    error([...path, "type"], `unknown unit ${quote(unit.type)}; did you mean "${nearest}"?`);
    return;
  }
  for (const parameter of definition.parameters) {
    const value = parameterOf(unit, parameter.name);
    if (isPlayable(parameter, value)) continue;
    const { name, kind, min, max } = parameter;
    const range = `${kind === "choice" ? "a whole number " : ""}from ${min} to ${max}`;
    error([...path, "parameters", name], `${name} is ${value}, but must be ${range}`);
  }
  if ((unit.type === "aux" || unit.type === "in") && isStereo(unit) && unit.parameters.channel === 7) {
    error([...path, "parameters", "channel"], "channel is 7, the last bus, but stereo needs two");
  }
  const badTime = unit.type === "delay" ? unit.varargs?.find((time) => !isCount(time, 0)) : undefined;
  if (badTime !== undefined) error([...path, "varargs"], `a time is ${badTime}, but must be a whole number from 0`);
}

function isPlayable({ kind, min, max }: ParameterDefinition, value: number): boolean {
  return kind === "knob" ? value >= 0 && value <= LARGEST_KNOB : isCount(value, min) && value <= max;
}

function findExcess(patch: Patch, error: Report): void {
  let [running, lines] = [0, 0];
  for (const instrument of patch) {
    for (const unit of instrument.units) {
      if (isActive(unit)) running += instrument.numVoices;
      if (isActive(unit) && unit.type === "delay") {
        lines += instrument.numVoices * linesPerChannel(unit) * (isStereo(unit) ? 2 : 1);
      }
    }
  }
  const totals: [number, number, string][] = [
    [countVoices(patch), LIMITS.voices, "voices"],
    [countUnits(patch), LIMITS.units, "units"],
    [running, LIMITS.unitsInAllVoices, "units over all its voices"],
    [lines, LIMITS.delayLines, "delay lines over all its voices"],
  ];
  const excess = totals.find(([total, limit]) => total > limit);
  if (excess) error(["patch"], `the patch has ${excess[0]} ${excess[2]}, and the limit is ${excess[1]}`);
}

/** Follows the depth of the stack through one sample. The stack is shared: an instrument may leave signals to the next. */
export function walkStack(patch: Patch, error: Report, warn?: Report): void {
  let depth = 0;
  // Since the stack was last empty between two voices: the unit that pushed each signal, and the first to pop too many.
  const pushers: Path[] = [];
  let overdrawn: { path: Path; message: string } | undefined;
  for (const [index, { numVoices, units }] of patch.entries()) {
    const before = depth;
    // A voice that leaves the depth as it was stands for all of its instrument.
    for (let voice = 0; voice < numVoices && (voice === 0 || depth !== before); voice++) {
      for (let unit = 0; unit < units.length; unit++) {
        if (!isActive(units[unit]!)) continue;
        const { inputs, outputs } = stackEffect(units[unit]!);
        const path = ["patch", index, "units", unit];
        const after = depth + outputs - inputs;
        if (inputs > Math.max(0, depth)) {
          const message = `needs ${plural(inputs, "signal")}, but the stack holds ${Math.max(0, depth)}`;
          if (after < 0) overdrawn ??= { path, message: `${message}: more is popped than pushed` };
          if (inputs - depth > STACK_UNDERFLOW) {
            error(overdrawn?.path ?? path, overdrawn?.message ?? message);
            return;
          }
          if (voice === 0) warn?.(path, `${message}; it reads 0 for the rest`);
        }
        if (after > LIMITS.stackDepth) {
          error(path, `the stack grows past the limit of ${LIMITS.stackDepth} signals`);
          return;
        }
        for (; depth < after; depth++) if (depth >= 0) pushers[depth] = path;
        depth = after;
      }
      if (depth === 0) overdrawn = undefined;
    }
  }
  if (depth < 0) error(overdrawn!.path, overdrawn!.message);
  if (depth > 0) {
    const left = `the stack must end empty, but ${plural(depth, "signal")} ${depth === 1 ? "is" : "are"} left on it`;
    const isInLast = pushers[0]![1] === patch.length - 1;
    const guess = `is an out, addp, mulp or pop missing${isInLast ? ", or the file cut off" : ""}?`;
    error(pushers[0]!, `${left}, starting with this unit's; ${guess}`);
  }
}
