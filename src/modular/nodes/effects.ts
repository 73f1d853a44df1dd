import { clamp } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { eachChannel, type SameChannels, type Stereo } from "../channels.ts";
import { signal } from "../scope.ts";
import { onePole } from "./filters.ts";

export interface FoldbackOptions {
  /** What goes beyond this level is folded back. */
  threshold: Operand;
  /** Applied after folding. 1 by default. */
  gain?: Operand;
}

export interface BassBoostOptions {
  /** The higher, the lower the bass that is boosted. 20 by default, which is about 340 Hz. */
  selectivity?: Operand;
  /** How much of the bass is added. 1 by default. */
  wet?: Operand;
  /** Applied before the result is clipped to ±1. 1 by default. */
  gain?: Operand;
}

/** Wave folding. */
export function foldback<Input extends Operand | Stereo>(
  input: Input,
  { threshold, gain = 1 }: FoldbackOptions,
): SameChannels<Input> {
  const limit = signal(threshold, "threshold").max(1e-9);
  const period = limit.multiply(4);
  return eachChannel(input, (channel) => {
    // Written as a factor of the input, so that the compiler sees silence stay silent and lets what follows sleep.
    const wrapped = channel.subtract(channel.divide(period).nearest().multiply(period));
    const factor = limit.multiply(2).divide(wrapped.abs().max(limit)).subtract(1);
    return wrapped.multiply(factor).multiply(signal(gain, "gain"));
  });
}

export function bassBoost<Input extends Operand | Stereo>(
  input: Input,
  { selectivity = 20, wet = 1, gain = 1 }: BassBoostOptions = {},
): SameChannels<Input> {
  const amount = signal(1).divide(signal(selectivity, "selectivity").max(0).add(1));
  return eachChannel(input, (channel) => {
    const bass = onePole(channel, amount).multiply(signal(wet, "wet"));
    return clamp(channel.add(bass).multiply(signal(gain, "gain")), -1, 1);
  });
}

/** Places a mono signal from 0, left, to 1, right, at constant power. In the centre each side gets half. */
export function pan(input: Operand, position: Operand): Stereo {
  const right = clamp(signal(position, "the position"), 0, 1).multiply(0.5);
  const mono: Signal = signal(input, "the input");
  return [mono.multiply(right.subtractFrom(0.5).sqrt()), mono.multiply(right.sqrt())];
}
