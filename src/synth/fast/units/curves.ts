import { exp2 } from "../../../signal/math.ts";
import type { Signal } from "../../../signal/signal.ts";

/** A step per frame: 1 at 0, and 2⁻²⁴ at 1. */
export const rate = (value: Signal): Signal => exp2(value, -24);

export const signed = (value: Signal): Signal => value.multiply(2).subtract(1);

export function bend(x: Signal, amount: Signal): Signal {
  if (amount.constant === 0.5) return x;
  const divisor = amount.subtractFrom(1).add(signed(amount).multiply(x.abs()));
  return amount.multiply(x).divide(divisor).unless(divisor.equals(0));
}

/** A wave within ±1, as `shape` × `scale`. Leaving the factor for later saves a multiplication on every sample. */
export interface Wave {
  shape: Signal;
  scale: Signal | number;
}

/** `bend` for a wave. With a slow amount it is y / (knee + |y|) times a slow factor: three operations in place of seven. */
export function bendWave({ shape, scale }: Wave & { scale: number }, amount: Signal): Wave {
  if (amount.constant === 0.5) return { shape, scale };
  if (amount.isAudio) return { shape: bend(shape.multiply(scale), amount), scale: 1 };
  // Nudges keep the amounts ½ (no slope), 1 (no knee) and 0 (a knee that |y| can cancel) from dividing by zero.
  const nudge = (value: Signal, at: number, by: number): Signal => {
    if (amount.constant !== undefined) return amount.constant === at ? value.add(by) : value;
    return value.add(amount.graph.signal(by).where(amount.equals(at)));
  };
  const slope = nudge(signed(amount), 0.5, 1e-9);
  const knee = nudge(nudge(amount.subtractFrom(1), 1, 1e-30), 0, 1).divide(slope.multiply(Math.abs(scale)));
  return { shape: shape.divide(shape.abs().add(knee)), scale: amount.divide(slope).multiply(Math.sign(scale)) };
}
