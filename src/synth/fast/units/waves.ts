import { addPhase, polynomial } from "../../../signal/math.ts";
import type { Signal } from "../../../signal/signal.ts";

/** A wave as `shape` × `scale`. */
export interface PlainWave {
  shape: Signal;
  scale: number;
}

/** Stands in for a color of 0 as a divisor. */
const TINY = 1e-30;

/**
 * Minimax fits of -sin 2πv = scale · v (v² - ¼) P(v²) on ±½; the factors in front make them exactly 0 at both ends. P is
 * given in factors for unison copies, which lets its parts overlap, and its error of 7e-6 is lost among them. A lone sine
 * is within 1e-7, since its error adds up in a phase that it bends.
 */
const CHORUS = {
  scale: -32.60916915558523,
  root: 0.7519529716119941,
  linear: -1.2793430770801053,
  constant: 1.0249426368870895,
};
const PRECISE = {
  scale: 12.233301648105336,
  terms: [2.0544519463798028, -5.299851420122238, 5.480441829401475, -3.116345700838613, 1],
};

function centredPhase(phase: Signal, offset: Signal, color: Signal): Signal {
  if (color.constant !== 1) return addPhase(phase, offset).multiply(reciprocal(color)).minUnsigned(1).subtract(0.5);
  if (offset.constant === 0) return phase.subtract(0.5);
  const shifted = phase.add(offset.subtract(0.5));
  return shifted.subtract(shifted.nearest());
}

export function sineWave(phase: Signal, offset: Signal, color: Signal, isLfo: boolean): PlainWave {
  const centred = centredPhase(phase, offset, color);
  const square = centred.multiply(centred);
  const ends = square.subtract(0.25).multiply(centred);
  if (isLfo || !phase.isBundle)
    return { shape: ends.multiply(polynomial(square, PRECISE.terms)), scale: PRECISE.scale };
  const quadratic = square.add(CHORUS.linear).multiply(square).add(CHORUS.constant);
  return { shape: ends.multiply(square.subtract(CHORUS.root)).multiply(quadratic), scale: CHORUS.scale };
}

export function trisawWave(phase: Signal, offset: Signal, color: Signal): PlainWave {
  const position = addPhase(phase, offset);
  if (color.constant === 0) return { shape: position.subtract(0.5), scale: -2 };
  if (color.constant === 1) return { shape: position.subtract(0.5), scale: 2 };
  // Two lines through the peak; the wave follows the lower.
  const fromPeak = position.subtract(color);
  if (color.constant === 0.5) return { shape: fromPeak.abs().subtract(0.25), scale: -4 };
  const rising = fromPeak.multiply(reciprocal(color));
  const falling = fromPeak.multiply(reciprocal(color.subtractFrom(1)).negate());
  return { shape: rising.min(falling).add(0.5), scale: 2 };
}

/** Within ±½. */
export function pulseWave(phase: Signal, offset: Signal, color: Signal): Signal {
  return phase.graph.signal(1).where(addPhase(phase, offset).lessThan(color)).subtract(0.5);
}

const reciprocal = (width: Signal): Signal => width.graph.signal(1).divide(width.max(TINY));
