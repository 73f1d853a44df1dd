import { adsr } from "../song/presets/steps.ts";
import type { Unit } from "../song/types.ts";
import { parameterOf } from "../song/units.ts";
import { clamp } from "./variation/parts.ts";
import { isOutput } from "./variation/stack.ts";

/** An output's gain cannot exceed 128, and below this its steps can be heard. */
const COARSE_GAIN = 12;
const DBGAIN_REACH = 100;
const DECIBELS_PER_STEP = 80 / 128;

const gainNames = ({ type }: Unit): string[] => (type === "outaux" ? ["outgain", "auxgain"] : ["gain"]);

const levelOf = (output: Unit): number => Math.max(...gainNames(output).map((name) => parameterOf(output, name)));

/** The most that `withGain` can do. */
export function mostGain(units: readonly Unit[]): number {
  return (DBGAIN_REACH * 128) / Math.max(1, ...units.filter(isOutput).map(levelOf));
}

/** The units made louder by `gain`, through their outputs and, where those do not reach, a `dbgain` before each. */
export function withGain(units: readonly Unit[], gain: number): Unit[] {
  return units.flatMap((unit) => {
    if (!isOutput(unit)) return [unit];
    const wanted = gain * levelOf(unit);
    const reachable = Math.min(Math.ceil(DBGAIN_REACH * wanted), 128);
    const fits = wanted === 0 || (wanted >= COARSE_GAIN && wanted <= 132);
    const steps = fits ? 0 : clamp(Math.ceil((20 * Math.log10(wanted / reachable)) / DECIBELS_PER_STEP), -64, 64);
    const rest = gain / 10 ** ((steps * DECIBELS_PER_STEP) / 20);
    const gains = gainNames(unit).map((name) => [name, Math.min(Math.round(rest * parameterOf(unit, name)), 128)]);
    const output = { ...unit, parameters: { ...unit.parameters, ...Object.fromEntries(gains) } };
    return fits
      ? [output]
      : [{ type: "dbgain", parameters: { stereo: parameterOf(unit, "stereo"), decibels: 64 + steps } }, output];
  });
}

const timeValue = (ms: number): number => adsr(0, 0, 0, ms).parameters.release!;

/**
 * Gives releases to an instrument whose key was never let go. A struck sound rings on as if the key were still down, and
 * a sustained one ends promptly.
 */
export function withReleases(units: readonly Unit[], isStruck: boolean): Unit[] {
  return units.map((unit) => {
    if (unit.type !== "envelope") return unit;
    const ringsOn = isStruck && parameterOf(unit, "sustain") < 32;
    const release = ringsOn ? clamp(parameterOf(unit, "decay"), timeValue(5), timeValue(8000)) : timeValue(250);
    return { ...unit, parameters: { ...unit.parameters, release } };
  });
}

/** Without the ids that no send aims at any more. */
export function withoutSpareIds(units: readonly Unit[]): Unit[] {
  const aims = new Set(units.map((unit) => (unit.type === "send" ? parameterOf(unit, "target") : 0)));
  return units.map(({ id, ...unit }) => (id && aims.has(id) ? { ...unit, id } : unit));
}
