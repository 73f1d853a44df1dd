import { type Detail, Signal } from "./signal.ts";

/** Adding this to a small float leaves its nearest integer in the low bits. */
const ROUNDING_BIAS = 1.5 * 2 ** 23;

/** Where a float32's last bit lies among those of a double. */
export const LAST_SINGLE_BIT: number = 2 ** 29;

// Minimax fits: (2^x - 1) / x on ±½ (error 9e-8), sin(2πx) / x on ±¼ in x² (5e-9), log2((1 + x) / (1 - x)) / x in x² (3e-8).
const EXP2 = [0.6931469775988937, 0.240222420851647, 0.055507337436234504, 0.009671512649307577, 0.001326472708815621];
const SINE = [6.283185273816936, -41.34167748377807, 81.60223154409925, -76.5749984659182, 39.71096202559907];
const LOG2 = [2.885391290531215, 0.9614705987545226, 0.5989810173530805];

/** The polynomial with these coefficients, lowest power first. */
export function polynomial(x: Signal, coefficients: readonly number[]): Signal {
  return coefficients.reduceRight((sum, coefficient) => sum.multiply(x).add(coefficient), x.graph.signal(0));
}

/** The part after the point, from 0 to 1 for negative values too. */
export const fraction = (x: Signal): Signal => x.subtract(x.floor());

/**
 * `fraction(phase + step)` for a phase from 0 to 1. For a slow step it tries both sums at once and keeps the one that is
 * in range, which halves the wait from one sample of an oscillator to the next.
 */
export function addPhase(phase: Signal, step: Signal): Signal {
  if (step.constant === 0) return phase;
  if (step.isAudio) return fraction(phase.add(step));
  const whole = step.floor();
  return phase.add(step.subtract(whole)).minUnsigned(phase.add(step.subtract(whole.add(1))));
}

export const clamp = (x: Signal, low: number, high: number): Signal => x.max(low).min(high);

/** Zero in place of a value too small to hear. Denormal numbers are slow, and WebAssembly never flushes them. */
export const flushTiny = (x: Signal): Signal => x.unless(x.abs().lessThan(1e-15));

/**
 * scale × 2^(slope × x). A slow signal is worked out in double precision and rounded once, as a pitch needs; an audio
 * signal to about 2e-7, with the exponent kept within ±126.
 */
export function exp2(x: Signal, slope = 1, scale = 1): Signal {
  if (x.constant !== undefined) return x.graph.signal(scale * 2 ** (slope * x.constant));
  if (!x.isAudio) return slowExponential(x, scale, { slope });
  const exponent = clamp(x.multiply(slope), -126, 126);
  const biased = exponent.add(ROUNDING_BIAS + 127);
  const rest = exponent.subtract(biased.subtract(ROUNDING_BIAS + 127));
  return polynomial(rest, [1, ...EXP2])
    .multiply(biased.shiftLeft(23))
    .multiply(scale);
}

/**
 * `exp2` for a slow step that is added to a phase. It rounds to an odd last bit, so that the sum rounds as it would with
 * the exact step: a step rounded to nearest can land on a tie, and the phase then drifts ten times as fast.
 */
export function exp2Step(x: Signal, slope: number, scale: number): Signal {
  if (x.isAudio) return exp2(x, slope, scale);
  if (x.constant === undefined) return slowExponential(x, scale, { slope, roundsToOdd: true });
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, scale * 2 ** (slope * x.constant));
  bits.setInt32(4, (bits.getInt32(4) & -LAST_SINGLE_BIT) | LAST_SINGLE_BIT);
  return x.graph.signal(bits.getFloat64(0));
}

function slowExponential(x: Signal, scale: number, detail: Detail): Signal {
  const node = new Signal(x.graph, "exponential", [x], scale);
  node.detail = detail;
  return node;
}

/** Of a positive value, to about 1e-7. */
export function log2(x: Signal): Signal {
  // Offsetting the bits by those of √½ splits x into a power of two and a mantissa from √½ to √2.
  const offset = x.addInt(0x3f800000 - 0x3f3504f3);
  const exponent = offset.shiftRight(23).toFloat().subtract(127);
  const mantissa = offset.where(x.graph.integer(0x7fffff)).addInt(0x3f3504f3);
  const ratio = mantissa.subtract(1).divide(mantissa.add(1));
  return polynomial(ratio.multiply(ratio), LOG2).multiply(ratio).add(exponent);
}

/** sin(2π × turns), as precise as float32 allows, near its zeros too. */
export function sine(turns: Signal): Signal {
  const centred = turns.subtract(turns.nearest());
  const folded = centred.min(centred.subtractFrom(0.5)).max(centred.subtractFrom(-0.5));
  return polynomial(folded.multiply(folded), SINE).multiply(folded);
}
