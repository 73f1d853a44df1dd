/** Everything from the lower of the two Nyquist frequencies up is this far down. */
const STOP_BAND_DB = 120;
/** The part of the lower Nyquist frequency that passes unchanged: 20 kHz at 44.1 kHz. */
const PASS_BAND = 0.907;
/** Interpolating linearly between this many phases of a sample errs by less than the stop band. */
const MAX_PHASES = 1024;

/** The modified Bessel function I0, by its power series. */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** A low-pass sinc under a Kaiser window, tabulated at the fractions of an input frame where output frames fall. */
export class SincFilter {
  /** A multiple of 4. Tap `taps / 2 - 1` weighs the input frame at or just before the output frame. */
  readonly taps: number;
  readonly #up: number;
  readonly #phases: number;
  readonly #rows: (Float64Array | undefined)[];
  readonly #blend: Float64Array;
  /** In cycles per input frame. */
  readonly #cutoff: number;

  /** `up` frames come out for every `down` that go in. */
  constructor(up: number, down: number) {
    const nyquist = 0.5 * Math.min(1, up / down);
    const transition = nyquist * (1 - PASS_BAND);
    // Kaiser's estimate of the length.
    this.taps = 4 * Math.ceil((STOP_BAND_DB - 7.95) / (2.285 * 2 * Math.PI * transition) / 4);
    this.#cutoff = nyquist - transition / 2;
    this.#up = up;
    this.#phases = Math.min(up, Math.ceil(2 * nyquist * MAX_PHASES));
    this.#rows = new Array(this.#phases + 1).fill(undefined);
    this.#blend = new Float64Array(this.taps);
  }

  /** The weights for an output frame `phase / up` of a frame after an input frame. Valid until the next call. */
  weightsAt(phase: number): Float64Array {
    if (this.#phases === this.#up) return this.#row(phase);
    const place = (phase * this.#phases) / this.#up;
    const index = Math.floor(place);
    const fraction = place - index;
    const before = this.#row(index);
    const after = this.#row(index + 1);
    const blend = this.#blend;
    for (let i = 0; i < blend.length; i++) blend[i] = before[i]! + fraction * (after[i]! - before[i]!);
    return blend;
  }

  #row(index: number): Float64Array {
    this.#rows[index] ??= this.#computeRow(index / this.#phases);
    return this.#rows[index];
  }

  #computeRow(fraction: number): Float64Array {
    const beta = 0.1102 * (STOP_BAND_DB - 8.7);
    const gain = (2 * this.#cutoff) / besselI0(beta);
    const half = this.taps / 2;
    return new Float64Array(this.taps).map((_, tap) => {
      const distance = tap - (half - 1) - fraction;
      const angle = 2 * Math.PI * this.#cutoff * distance;
      const window = besselI0(beta * Math.sqrt(1 - (distance / half) ** 2));
      return gain * window * (angle === 0 ? 1 : Math.sin(angle) / angle);
    });
  }
}
