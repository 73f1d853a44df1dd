import type { BitWriter } from "./bit-writer.ts";
import type { Predictor } from "./linear-prediction.ts";

/** Rice parameters for 2^partitionOrder equal parts of a block, and about how many bits they give. */
export interface RicePlan {
  partitionOrder: number;
  parameters: number[];
  bits: number;
}

const MAX_PARTITION_ORDER = 6;
const MAX_RESIDUAL = 2 ** 29;

/**
 * Stores the prediction errors folded onto the natural numbers (0, -1, 1, … become 0, 1, 2, …), and 0 for the samples
 * that warm the predictor up. Returns false if one is too large to store.
 */
export function computeResidual(samples: Int32Array, { coefficients, shift }: Predictor, into: Int32Array): boolean {
  const order = coefficients.length;
  // Scaling by a power of two is exact, and doubles hold the sums of 24-bit samples where integers would overflow.
  const weights = Float64Array.from(coefficients, (coefficient) => coefficient / 2 ** shift);
  into.fill(0, 0, order);
  for (let i = order; i < samples.length; i++) {
    let prediction = 0;
    for (let tap = 0; tap < order; tap++) prediction += weights[tap]! * samples[i - 1 - tap]!;
    const error = samples[i]! - Math.floor(prediction);
    if (Math.abs(error) >= MAX_RESIDUAL) return false;
    into[i] = (error << 1) ^ (error >> 31);
  }
  return true;
}

function planPartitions(sums: number[], length: number, warmUp: number): RicePlan {
  let bits = 0;
  const parameters = sums.map((sum, index) => {
    const count = length / sums.length - (index === 0 ? warmUp : 0);
    const parameter = Math.max(0, Math.ceil(Math.log2(sum / count)) - 1);
    bits += 4 + count * (parameter + 1) + (parameter === 0 ? sum : sum / 2 ** parameter - count / 2);
    return parameter;
  });
  return { partitionOrder: Math.log2(sums.length), parameters, bits };
}

export function planRice(residual: Int32Array, warmUp: number): RicePlan {
  const { length } = residual;
  let parts = 2 ** MAX_PARTITION_ORDER;
  while (parts > 1 && (length % parts !== 0 || length / parts <= warmUp)) parts /= 2;
  const size = (length / parts) | 0;
  let sums = Array.from({ length: parts }, (_, part) => {
    let sum = 0;
    for (let i = part * size; i < (part + 1) * size; i++) sum += residual[i]!;
    return sum;
  });
  let best = planPartitions(sums, length, warmUp);
  while (sums.length > 1) {
    const finer = sums;
    sums = finer.slice(finer.length / 2).map((_, i) => finer[2 * i]! + finer[2 * i + 1]!);
    const plan = planPartitions(sums, length, warmUp);
    if (plan.bits <= best.bits) best = plan;
  }
  return best;
}

export function writeResidual(out: BitWriter, residual: Int32Array, warmUp: number, plan: RicePlan): void {
  const wide = plan.parameters.some((parameter) => parameter > 14);
  out.write(wide ? 1 : 0, 2);
  out.write(plan.partitionOrder, 4);
  const size = residual.length >> plan.partitionOrder;
  for (let part = 0; part < plan.parameters.length; part++) {
    const parameter = plan.parameters[part]! | 0;
    const stopBit = 1 << parameter;
    out.write(parameter, wide ? 5 : 4);
    for (let i = part === 0 ? warmUp : part * size; i < (part + 1) * size; i++) {
      const value = residual[i]!;
      const zeros = value >> parameter;
      if (zeros + parameter < 24) {
        out.write(stopBit | (value & (stopBit - 1)), zeros + parameter + 1);
      } else {
        out.writeUnary(zeros);
        out.write(value, parameter);
      }
    }
  }
}
