import type { MonoSignal } from "../tensor.ts";
import { FrameTransform } from "./frame-transform.ts";

/** The bins from 0 Hz to half the sample rate. */
export interface Spectrum {
  real: Float64Array;
  imaginary: Float64Array;
}

/** The periodic Hann window. */
export function hann(size: number): Float64Array {
  return Float64Array.from({ length: size }, (_, n) => 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / size));
}

/** The unscaled DFT of real samples, in double precision and of exactly `size` points, be that a prime. */
export class Dft {
  readonly size: number;
  readonly bins: number;
  readonly #transform: FrameTransform;

  constructor(size: number, { window }: { window?: ArrayLike<number> } = {}) {
    if (window && window.length !== size) {
      throw new RangeError(`the window has ${window.length} samples, but the DFT has ${size}`);
    }
    this.#transform = new FrameTransform(size, { window, complex: true });
    this.size = size;
    this.bins = this.#transform.bins;
  }

  /** Of the samples from `start` on. What lies outside the signal is 0. */
  transform(signal: MonoSignal, start = 0): Spectrum {
    const { spectrum, lanes } = this.#run(signal, start);
    return { real: this.#pick(spectrum, 0, 2 * lanes), imaginary: this.#pick(spectrum, lanes, 2 * lanes) };
  }

  /** The squared magnitude of each bin. */
  power(signal: MonoSignal, start = 0): Float64Array {
    const { power, lanes } = this.#run(signal, start);
    return this.#pick(power, 0, lanes);
  }

  #run(signal: MonoSignal, start: number): FrameTransform {
    if (!Number.isInteger(start)) throw new RangeError(`start must be a whole number, not ${start}`);
    this.#transform.load(0, signal, start);
    this.#transform.run();
    return this.#transform;
  }

  #pick(values: MonoSignal, first: number, stride: number): Float64Array {
    const picked = new Float64Array(this.bins);
    for (let bin = 0; bin < picked.length; bin++) picked[bin] = values[first + bin * stride]!;
    return picked;
  }
}
