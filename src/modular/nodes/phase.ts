import { polynomial } from "../../signal/math.ts";
import type { Signal } from "../../signal/signal.ts";
import { currentScope, memory } from "../scope.ts";

/** A phase is a 32-bit integer, so it wraps by itself, and even the slowest LFO keeps its rate. */
export const phaseOfTurns = (turns: Signal): Signal =>
  turns
    .subtract(turns.nearest())
    .multiply(2 ** 32)
    .toInt();

/** From 0 up to 1. */
export const turnsOfPhase = (phase: Signal): Signal =>
  phase
    .shiftRight(8)
    .toFloat()
    .multiply(2 ** -24);

/** A minimax fit of sin(2πx) / x in x², on ±½ (error 1e-7). */
const SINE = [6.28318282, -41.3414214, 81.59618386, -76.58010034, 41.205394, -12.27126092];

/** Read as a signed integer, a phase is already centred, which spares the folding that any other angle needs. */
export function sineOfPhase(phase: Signal): Signal {
  const turns = phase.toFloat().multiply(2 ** -32);
  return polynomial(turns.multiply(turns), SINE).multiply(turns);
}

/** A phase that advances before each sample, from the voice's first note on. */
export function runningPhase(hz: Signal): Signal {
  const { sampleRate, started, pausingState } = currentScope();
  // A steady phase costs one addition, but a modulated one would keep its modulator running in every silent voice.
  const phase = hz.isAudio ? pausingState(0) : memory({ integer: true });
  return phase.feed(phase.output.addInt(phaseOfTurns(hz.multiply(started.divide(sampleRate)))));
}
