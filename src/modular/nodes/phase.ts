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

/** A phase that advances before each sample, from the voice's first note on. */
export function runningPhase(hz: Signal): Signal {
  const { sampleRate, started } = currentScope();
  const phase = memory({ integer: true });
  return phase.feed(phase.output.addInt(phaseOfTurns(hz.multiply(started.divide(sampleRate)))));
}
