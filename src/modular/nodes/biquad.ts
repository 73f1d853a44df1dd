import { clamp, exp2, sine } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { eachChannel, type SameChannels, type Stereo } from "../channels.ts";
import { choose, memory, sampleRate, signal } from "../scope.ts";
import type { FilterMode } from "./filters.ts";

export type BiquadMode = FilterMode | "peak" | "lowshelf" | "highshelf";

export interface BiquadOptions {
  mode: BiquadMode;
  hz: Operand;
  /** In octaves. 1 by default. Shelves have a fixed slope. */
  bandwidth?: Operand;
  /** The boost or cut of a peak or a shelf. 0 by default. */
  decibels?: Operand;
}

/** A trapezoidal state-variable filter, and the weights of its input, band-pass and low-pass in the output. */
interface Design {
  tuning: Signal;
  damping: Signal;
  weights: [Operand, Operand, Operand];
}

/** `root` is the square root of the gain. */
const DESIGNS: Record<BiquadMode, (tuning: Signal, damping: Signal, root: Signal) => Design> = {
  lowpass: (tuning, damping) => ({ tuning, damping, weights: [0, 0, 1] }),
  highpass: (tuning, damping) => ({ tuning, damping, weights: [1, damping.negate(), -1] }),
  bandpass: (tuning, damping) => ({ tuning, damping, weights: [0, damping, 0] }),
  notch: (tuning, damping) => ({ tuning, damping, weights: [1, damping.negate(), 0] }),
  peak: (tuning, damping, root) => ({
    tuning,
    damping: damping.divide(root),
    weights: [1, damping.divide(root).multiply(root.multiply(root).subtract(1)), 0],
  }),
  lowshelf: (tuning, _, root) => ({
    tuning: tuning.divide(root.sqrt()),
    damping: signal(Math.SQRT2),
    weights: [1, root.subtract(1).multiply(Math.SQRT2), root.multiply(root).subtract(1)],
  }),
  highshelf: (tuning, _, root) => ({
    tuning: tuning.multiply(root.sqrt()),
    damping: signal(Math.SQRT2),
    weights: [
      root.multiply(root),
      root.subtractFrom(1).multiply(root).multiply(Math.SQRT2),
      root.multiply(root).subtractFrom(1),
    ],
  }),
};

function design({ mode, hz, bandwidth = 1, decibels = 0 }: BiquadOptions): Design {
  const turns = clamp(signal(hz, "hz").divide(sampleRate()), 1e-6, 0.499);
  const half = turns.multiply(0.5);
  const warped = signal(bandwidth, "bandwidth").multiply(turns.multiply(Math.PI).divide(sine(turns)));
  const octaves = clamp(warped, 1e-4, 30);
  const damping = exp2(octaves).subtract(exp2(octaves, -1));
  const root = exp2(clamp(signal(decibels, "decibels"), -120, 120), Math.log2(10) / 40);
  return choose("mode", DESIGNS, mode)(sine(half).divide(sine(half.subtractFrom(0.25))), damping, root);
}

/**
 * The filters of Robert Bristow-Johnson's cookbook. The form used has their responses, and unlike the direct form stays
 * precise at low frequencies and stable while it is swept.
 */
export function biquad<Input extends Operand | Stereo>(input: Input, options: BiquadOptions): SameChannels<Input> {
  const { tuning, damping, weights } = design(options);
  const scale = signal(1).divide(tuning.multiply(tuning.add(damping)).add(1));
  return eachChannel(input, (channel) => {
    const [first, second] = [memory(), memory()];
    const band = first.output.multiply(scale).add(channel.subtract(second.output).multiply(tuning.multiply(scale)));
    const low = second.output.add(band.multiply(tuning));
    first.feed(band.add(band).subtract(first.output));
    second.feed(low.add(low).subtract(second.output));
    return channel.multiply(weights[0]).add(band.multiply(weights[1])).add(low.multiply(weights[2]));
  });
}
