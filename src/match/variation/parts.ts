import { SAMPLE_RATE } from "../../song/parameters.ts";
import { adsr, flatten, lfo, raw, type Steps, step } from "../../song/presets/steps.ts";
import type { Unit } from "../../song/types.ts";
import { UNITS, type UnitType } from "../../song/units.ts";
import type { Wobble } from "./guide.ts";
import { isTone } from "./stack.ts";

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** The highest cutoff that a filter has. */
export const HIGHEST_CUTOFF_HZ = 7350;
export const cutoff = (hertz: number): number => clamp(hertz, 20, HIGHEST_CUTOFF_HZ);
/** A gain that is not rounded to silence. */
export const audible = (level: number): number => clamp(level, 1 / 128, 1);

export function unitsOf(steps: Steps, isStereo = false): Unit[] {
  return flatten(steps).map(({ type, parameters, varargs }) => ({
    type,
    parameters: { ...parameters, stereo: Number(isStereo) },
    ...(varargs && { varargs: isStereo ? [...varargs, ...varargs] : varargs }),
  }));
}

export interface Contour {
  attackSeconds: number;
  /** To fall by 40 dB. */
  fallSeconds: number;
  /** By default it falls as it does while held. */
  releaseSeconds?: number | undefined;
}

/**
 * A source under an envelope raised to a power. Envelopes are straight, so each further factor brings the decay closer
 * to the curve of a struck thing, for one unit. `source` is given its share of the level.
 */
export function shaped(source: (level: number) => Steps, level: number, power: number, contour: Contour): Steps {
  const fallMs = (1000 * contour.fallSeconds) / (1 - 0.01 ** (1 / power));
  const releaseMs = contour.releaseSeconds === undefined ? fallMs : 1000 * contour.releaseSeconds;
  const sourceLevel = audible(Math.max(level, Math.min(level, 1) ** 0.5 / 2));
  const envelopeLevel = audible((level / sourceLevel) ** (1 / power));
  const envelope = adsr(1000 * contour.attackSeconds, fallMs, 0, releaseMs, envelopeLevel);
  return [envelope, source(sourceLevel), Array.from({ length: power - 1 }, () => step("mul")), step("mulp")];
}

export function bell(hertz: number, decibels: number, bandwidth: number): Steps {
  const frequency = Math.max(raw(Math.sqrt((Math.PI * hertz) / SAMPLE_RATE)), 2);
  return step("belleq", { frequency, bandwidth: Math.max(raw(bandwidth), 1), gain: raw(0.5 + decibels / 80) });
}

/** A send to a port of `target`, which gets an id if it has none. */
export function sendTo(units: readonly Unit[], target: Unit, port: string, amount: number, pops: boolean): Unit {
  target.id ||= 1 + Math.max(0, ...units.flatMap(({ id = 0, parameters }) => [id, parameters.target ?? 0]));
  const value = raw((amount + 1) / 2);
  const address = { voice: 0, target: target.id, port: UNITS[target.type as UnitType].ports.indexOf(port) };
  return {
    type: "send",
    parameters: { stereo: 0, amount: value === 64 ? 64 + Math.sign(amount) : value, ...address, sendpop: Number(pops) },
  };
}

/** A source, and sends from it to the port of each target. It may go anywhere, and acts at once if it goes first. */
export function modulator(
  units: readonly Unit[],
  source: Steps,
  targets: Unit[],
  port: string,
  amount: number,
): Unit[] {
  const sends = targets.map((target, at) => sendTo(units, target, port, amount, at === targets.length - 1));
  return targets.length > 0 ? [...unitsOf(source), ...sends] : [];
}

export function wobbler({ hertz, depth, phase }: Wobble): Steps {
  const wave = lfo(hertz, audible(depth));
  return { ...wave, parameters: { ...wave.parameters, phase: raw(phase) } };
}

/** For all the oscillators among `units`. A send of ¼ to their detune is 50 cents. */
export function vibratoFor(units: readonly Unit[], vibrato: Wobble): Unit[] {
  return modulator(units, wobbler({ ...vibrato, depth: vibrato.depth / 50 }), units.filter(isTone), "detune", 0.25);
}
