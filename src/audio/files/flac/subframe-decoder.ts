import type { BitReader } from "./bit-reader.ts";
import { FIXED_PREDICTORS, SUBFRAME } from "./flac-format.ts";
import type { Predictor } from "./linear-prediction.ts";

function readResidual(reader: BitReader, samples: Float64Array, warmUp: number): boolean {
  const method = reader.unsigned(2);
  const partitionOrder = reader.unsigned(4);
  const size = samples.length >> partitionOrder;
  if (method > 1 || size << partitionOrder !== samples.length || size < warmUp) return false;
  const parameterBits = 4 + method;
  for (let start = 0; start < samples.length && !reader.overran; start += size) {
    const from = Math.max(start, warmUp);
    const parameter = reader.unsigned(parameterBits);
    if (parameter < (1 << parameterBits) - 1) {
      reader.rice(parameter, samples, from, start + size);
      continue;
    }
    const plainBits = reader.unsigned(5);
    for (let i = from; i < start + size; i++) samples[i] = reader.signed(plainBits);
  }
  return true;
}

function readPredictor(reader: BitReader, order: number): Predictor {
  const precision = reader.unsigned(4) + 1;
  const shift = reader.signed(5);
  return { shift, coefficients: Array.from({ length: order }, () => reader.signed(precision)) };
}

/** Doubles hold every sum exactly: 33 bits of sample, 15 of coefficient and 5 for 32 terms. */
function addPredictions(samples: Float64Array, { coefficients, shift }: Predictor): void {
  const weights = Float64Array.from(coefficients, (coefficient) => coefficient / 2 ** shift);
  const order = weights.length;
  for (let i = order; i < samples.length; i++) {
    let prediction = 0;
    // The oldest first, so that only the last term waits for the sample before.
    for (let tap = order - 1; tap >= 0; tap--) prediction += weights[tap]! * samples[i - 1 - tap]!;
    samples[i]! += Math.floor(prediction);
  }
}

/** Reads one channel of a block. Returns false if the bits are not a subframe. */
export function readSubframe(reader: BitReader, samples: Float64Array, depth: number): boolean {
  const type = reader.unsigned(7);
  const wasted = reader.unsigned(1) ? reader.unary() + 1 : 0;
  const bits = depth - wasted;
  if (bits < 1 || type >= 2 * SUBFRAME.lpc) return false;
  if (type === SUBFRAME.constant) {
    samples.fill(reader.signed(bits));
  } else if (type === SUBFRAME.verbatim) {
    for (let i = 0; i < samples.length; i++) samples[i] = reader.signed(bits);
  } else {
    const fixed = FIXED_PREDICTORS[type - SUBFRAME.fixed];
    const order = fixed?.length ?? type - SUBFRAME.lpc + 1;
    if (!fixed && type < SUBFRAME.lpc) return false;
    for (let i = 0; i < order; i++) samples[i] = reader.signed(bits);
    const predictor = fixed ? { coefficients: fixed, shift: 0 } : readPredictor(reader, order);
    if (!readResidual(reader, samples, order)) return false;
    addPredictions(samples, predictor);
  }
  if (wasted > 0) for (let i = 0, scale = 2 ** wasted; i < samples.length; i++) samples[i]! *= scale;
  return true;
}
