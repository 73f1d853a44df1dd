import { checkRange } from "../../audio/quantities.ts";
import { withDefaults } from "../settings.ts";
import { type Tensor, zeros } from "../tensor.ts";

export interface PowerSettings {
  /** How much of the previous step's power is carried into a step. */
  smoothing: number;
  /** The weight of the step's own power, `1 - smoothing` by default. */
  currentWeight: number;
  /** Added before the logarithm. */
  logOffset: number;
  /** Stands for the logarithm of exactly 0. It is no floor. */
  logOfZero: number;
}

export function powerSettings(given: Partial<PowerSettings> = {}): PowerSettings {
  const currentWeight = 1 - (given.smoothing ?? 0);
  const settings = withDefaults("power", { smoothing: 0, currentWeight, logOffset: 1, logOfZero: -100 }, given);
  checkRange("smoothing", settings.smoothing, 0, 1);
  checkRange("currentWeight", settings.currentWeight, 0);
  checkRange("logOffset of power", settings.logOffset, 0);
  return settings;
}

export function smooth({ shape, data }: Tensor, validSteps: number, { smoothing, currentWeight }: PowerSettings): void {
  if (smoothing === 0 && currentWeight === 1) return;
  for (let row = 0; row < data.length; row += shape[1]!) {
    for (let at = row + 1; at < row + validSteps; at++)
      data[at] = smoothing * data[at - 1]! + currentWeight * data[at]!;
  }
}

export function logPowerOf(
  { shape, data }: Tensor,
  validSteps: number,
  { logOffset, logOfZero }: PowerSettings,
): Tensor {
  const logs = zeros(...shape);
  for (let row = 0; row < data.length; row += shape[1]!) {
    for (let at = row; at < row + validSteps; at++) {
      const value = data[at]! + logOffset;
      logs.data[at] = value === 0 ? logOfZero : Math.log(value);
    }
  }
  return logs;
}

/** The sum of each step's log power. Multiplying first saves most of the logarithms. */
export function energyOf({ shape, data }: Tensor, validSteps: number, { logOffset, logOfZero }: PowerSettings): Tensor {
  const steps = shape[1]!;
  const energy = zeros(steps);
  for (let step = 0; step < validSteps; step++) {
    let sum = 0;
    let product = 1;
    for (let at = step; at < data.length; at += steps) {
      const value = data[at]! + logOffset;
      if (value === 0) sum += logOfZero;
      else product *= value;
      if (product > 1e100 || product < 1e-100) {
        sum += Math.log(product);
        product = 1;
      }
    }
    energy.data[step] = sum + Math.log(product);
  }
  return energy;
}

/** What emer/auditory calls the energy of step t: the log power of bin t, summed over the steps. */
export function compatibleEnergyOf({ shape, data }: Tensor): Tensor {
  const steps = shape[1]!;
  const energy = zeros(steps);
  for (let at = 0; at < steps * steps; at++) energy.data[Math.floor(at / steps)]! += data[at]!;
  return energy;
}
