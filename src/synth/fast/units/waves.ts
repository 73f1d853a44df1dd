import { polynomial } from "../../../signal/math.ts";
import type { Signal } from "../../../signal/signal.ts";

/** A wave as `shape` × `scale`. */
export interface PlainWave {
  shape: Signal;
  scale: number;
}

/** Stands in for a color of 0 as a divisor. */
const TINY = 1e-30;

/**
 * Minimax fits of -sin 2πv = scale · v (v² - ¼) P(v²) on ±½. The factors in front make it exactly 0 at both ends. An
 * error of 7e-6 is lost among unison copies. A lone sine is within 1e-7, since its error adds up in a phase that it bends.
 */
const CHORUS_SINE = {
  scale: -32.60916915558523,
  terms: [-0.77070866153908, 1.9869484654087073, -2.0312960486920995, 1],
};
const PRECISE_SINE = {
  scale: 12.233301648105336,
  terms: [2.0544519463798028, -5.299851420122238, 5.480441829401475, -3.116345700838613, 1],
};

/** A phase plus an offset, wrapped. A stored phase is within its cycle already. */
export function readAt(phase: Signal, offset: Signal): Signal {
  if (offset.constant === 0) return phase;
  const shifted = phase.add(offset);
  return shifted.subtract(shifted.floor());
}

export function sineWave(phase: Signal, offset: Signal, color: Signal, isLfo: boolean): PlainWave {
  let centred: Signal;
  if (color.constant === 1 && offset.constant !== 0) {
    const shifted = phase.add(offset.subtract(0.5));
    centred = shifted.subtract(shifted.nearest());
  } else if (color.constant === 1) centred = phase.subtract(0.5);
  else centred = readAt(phase, offset).multiply(reciprocal(color)).min(1).subtract(0.5);
  const { scale, terms } = phase.isBundle && !isLfo ? CHORUS_SINE : PRECISE_SINE;
  const square = centred.multiply(centred);
  return { shape: square.subtract(0.25).multiply(centred).multiply(polynomial(square, terms)), scale };
}

export function trisawWave(phase: Signal, offset: Signal, color: Signal): PlainWave {
  const position = readAt(phase, offset);
  if (color.constant === 0) return { shape: position.subtract(0.5), scale: -2 };
  if (color.constant === 1) return { shape: position.subtract(0.5), scale: 2 };
  // Two lines through the peak; the wave follows the lower.
  const fromPeak = position.subtract(color);
  if (color.constant === 0.5) return { shape: fromPeak.abs().subtract(0.25), scale: -4 };
  const rising = fromPeak.multiply(reciprocal(color));
  const falling = fromPeak.multiply(reciprocal(color.subtractFrom(1)).negate());
  return { shape: rising.min(falling).add(0.5), scale: 2 };
}

export function pulseWave(phase: Signal, offset: Signal, color: Signal): PlainWave {
  const isHigh = readAt(phase, offset).lessThan(color);
  return { shape: phase.graph.signal(2).where(isHigh).subtract(1), scale: 1 };
}

const reciprocal = (width: Signal): Signal => width.graph.signal(1).divide(width.max(TINY));
