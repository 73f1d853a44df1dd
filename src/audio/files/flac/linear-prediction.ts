/** A sample is predicted as floor(Σ coefficients[i] × sample[n - 1 - i] / 2^shift). */
export interface Predictor {
  coefficients: readonly number[];
  shift: number;
}

/** The most that FLAC's streamable subset allows at 48 kHz and below. */
const MAX_ORDER = 12;
export const COEFFICIENT_BITS = 14;

/** A Tukey window: flat in the middle half, with raised cosines on both sides. */
function tukeyWindow(length: number): Float64Array {
  return new Float64Array(length).map((_, i) => {
    const rise = Math.min(1, (4 * (Math.min(i, length - 1 - i) + 0.5)) / length);
    return 0.5 - 0.5 * Math.cos(Math.PI * rise);
  });
}

function autocorrelate(signal: Float64Array, length: number): number[] {
  const sums: number[] = [];
  // The signal is followed by zeros, so four lags at a time can run past its end.
  for (let lag = 0; lag <= MAX_ORDER; lag += 4) {
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let i = 0; i < length; i++) {
      const sample = signal[i]!;
      a += sample * signal[i + lag]!;
      b += sample * signal[i + lag + 1]!;
      c += sample * signal[i + lag + 2]!;
      d += sample * signal[i + lag + 3]!;
    }
    sums.push(a, b, c, d);
  }
  return sums;
}

/** The Levinson-Durbin recursion, keeping the order that promises the fewest bits. */
function solve(correlation: number[], length: number, bitsPerOrder: number): number[] {
  let best: number[] = [];
  let bestBits = Infinity;
  let weights: number[] = [];
  let error = correlation[0]!;
  for (let order = 1; order <= MAX_ORDER && error > 0; order++) {
    const explained = weights.reduce((sum, weight, i) => sum + weight * correlation[order - 1 - i]!, 0);
    const reflection = (correlation[order]! - explained) / error;
    weights = [...weights.map((weight, i, old) => weight - reflection * old[order - 2 - i]!), reflection];
    error *= 1 - reflection ** 2;
    const bits = 0.5 * length * Math.log2(error) + order * bitsPerOrder;
    if (bits < bestBits) [best, bestBits] = [weights, bits];
  }
  return best;
}

function quantize(weights: number[]): Predictor | undefined {
  const limit = 2 ** (COEFFICIENT_BITS - 1) - 1;
  const shift = Math.min(15, Math.floor(Math.log2(limit / Math.max(...weights.map(Math.abs)))));
  if (!(shift >= 0)) return undefined;
  let carried = 0;
  const coefficients = weights.map((weight) => {
    carried += weight * 2 ** shift;
    const rounded = Math.max(-limit, Math.min(limit, Math.round(carried))) | 0;
    carried -= rounded;
    return rounded;
  });
  return { coefficients, shift };
}

/** Fits linear predictors to blocks of samples. */
export class PredictorFitter {
  #window: Float64Array = new Float64Array(0);
  #windowed = new Float64Array(0);

  /** Undefined when the block is too short or too plain to have one. */
  fit(samples: Int32Array, bits: number): Predictor | undefined {
    const { length } = samples;
    if (length <= 2 * MAX_ORDER) return undefined;
    if (this.#window.length !== length) {
      this.#window = tukeyWindow(length);
      this.#windowed = new Float64Array(length + MAX_ORDER + 4);
    }
    for (let i = 0; i < length; i++) this.#windowed[i] = samples[i]! * this.#window[i]!;
    const weights = solve(autocorrelate(this.#windowed, length), length, bits + COEFFICIENT_BITS);
    return weights.length > 0 ? quantize(weights) : undefined;
  }
}
