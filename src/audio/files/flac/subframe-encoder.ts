import type { BitWriter } from "./bit-writer.ts";
import { FIXED_PREDICTORS, SUBFRAME } from "./flac-format.ts";
import { COEFFICIENT_BITS, type Predictor, PredictorFitter } from "./linear-prediction.ts";
import { computeResidual, planRice, type RicePlan, writeResidual } from "./residual-coding.ts";

interface Coding {
  type: number;
  predictor: Predictor;
  residual: Int32Array;
  rice: RicePlan;
  bits: number;
}

/** The fixed predictor that errs least on a block, and the sum of its errors. */
export function bestFixedOrder(samples: Int32Array): { order: number; error: number } {
  let [sum0, sum1, sum2, sum3] = [0, 0, 0, 0];
  for (let i = 3; i < samples.length; i++) {
    const slope = samples[i]! - samples[i - 1]!;
    const slopeBefore = samples[i - 1]! - samples[i - 2]!;
    sum0 += Math.abs(samples[i]!);
    sum1 += Math.abs(slope);
    sum2 += Math.abs(slope - slopeBefore);
    sum3 += Math.abs(slope - 2 * slopeBefore + samples[i - 2]! - samples[i - 3]!);
  }
  const errors = [sum0, sum1, sum2, sum3];
  const error = Math.min(...errors);
  return { order: errors.indexOf(error), error };
}

/** Shifts out the low bits that are zero in every sample, as in 16-bit audio stored in 24, and counts them. */
function removeWastedBits(samples: Int32Array): number {
  let used = 0;
  for (let i = 0; i < samples.length && (used & 1) === 0; i++) used |= samples[i]!;
  const wasted = 31 - Math.clz32(used & -used);
  if (wasted > 0) for (let i = 0; i < samples.length; i++) samples[i]! >>= wasted;
  return wasted;
}

/** Writes one channel of a block in the shortest form that it finds. */
export class SubframeEncoder {
  readonly #out: BitWriter;
  readonly #fitter = new PredictorFitter();
  readonly #fixedResidual: Int32Array;
  readonly #fittedResidual: Int32Array;

  constructor(out: BitWriter, blockFrames: number) {
    this.#out = out;
    this.#fixedResidual = new Int32Array(blockFrames);
    this.#fittedResidual = new Int32Array(blockFrames);
  }

  /** May change `samples`. */
  write(samples: Int32Array, depth: number): void {
    const out = this.#out;
    if (samples.every((sample) => sample === samples[0])) {
      out.write(SUBFRAME.constant << 1, 8);
      out.write(samples[0]!, depth);
      return;
    }
    const wasted = removeWastedBits(samples);
    const bits = depth - wasted;
    const coding = this.#chooseCoding(samples, bits);
    out.write(((coding?.type ?? SUBFRAME.verbatim) << 1) | (wasted > 0 ? 1 : 0), 8);
    if (wasted > 0) out.writeUnary(wasted - 1);
    const verbatim = coding?.predictor.coefficients.length ?? samples.length;
    for (let i = 0; i < verbatim; i++) out.write(samples[i]!, bits);
    if (!coding) return;
    if (coding.type >= SUBFRAME.lpc) {
      out.write(COEFFICIENT_BITS - 1, 4);
      out.write(coding.predictor.shift, 5);
      for (const coefficient of coding.predictor.coefficients) out.write(coefficient, COEFFICIENT_BITS);
    }
    writeResidual(out, coding.residual, verbatim, coding.rice);
  }

  /** Undefined when the samples are shortest as they are. */
  #chooseCoding(samples: Int32Array, bits: number): Coding | undefined {
    let best: Coding | undefined;
    const consider = (type: number, predictor: Predictor, space: Int32Array, bitsPerOrder: number) => {
      const residual = space.subarray(0, samples.length);
      if (!computeResidual(samples, predictor, residual)) return;
      const order = predictor.coefficients.length;
      const rice = planRice(residual, order);
      const total = rice.bits + order * bitsPerOrder;
      if (total < (best?.bits ?? samples.length * bits)) best = { type, predictor, residual, rice, bits: total };
    };
    const { order } = bestFixedOrder(samples);
    consider(SUBFRAME.fixed + order, { coefficients: FIXED_PREDICTORS[order]!, shift: 0 }, this.#fixedResidual, bits);
    const fitted = this.#fitter.fit(samples, bits);
    if (fitted) {
      consider(SUBFRAME.lpc + fitted.coefficients.length - 1, fitted, this.#fittedResidual, bits + COEFFICIENT_BITS);
    }
    return best;
  }
}
