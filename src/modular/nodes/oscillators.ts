import { clamp, exp2, sine } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { choose, currentScope, memory, sampleRate, signal } from "../scope.ts";
import { atLevel, type Level } from "./level.ts";
import { phaseOfTurns, runningPhase, sineOfPhase, turnsOfPhase } from "./phase.ts";

export interface OscillatorOptions extends Level {
  /** A signal here is frequency modulation, which may go through zero. */
  hz: Operand;
  /** In turns: 1 is a whole cycle. A signal here is phase modulation. */
  phase?: Operand;
}

export interface PulseOptions extends OscillatorOptions {
  /** Where in the cycle the second edge lies, from 0 to 1. 0.5 by default. */
  width?: Operand;
}

export interface SpiralOptions extends OscillatorOptions {
  /** How many cosines fit into one cycle. 1 by default. */
  turns?: Operand;
}

export type Shape = "sine" | "square" | "saw" | "triangle" | "sawSine";

const HALF_TURN = 0x80000000;

const ramp = (phase: Signal): Signal => turnsOfPhase(phase).multiply(2).subtract(1);

const SHAPES: Record<Shape, (phase: Signal) => Signal> = {
  sine: sineOfPhase,
  square: (phase) => turnsOfPhase(phase).lessThan(0.5).select(1, -1),
  saw: (phase) =>
    phase
      .addInt(HALF_TURN)
      .toFloat()
      .multiply(-(2 ** -31)),
  triangle: (phase) => ramp(phase).abs().multiply(2).subtractFrom(1),
  sawSine: (phase) => ramp(phase).atMost(0).select(ramp(phase), sineOfPhase(phase).negate()),
};

/** The bump of an impulse has long died away here. */
const IMPULSE_END_RADIANS = 60;

function phaseOf({ hz, phase = 0 }: OscillatorOptions): Signal {
  const running = runningPhase(signal(hz, "hz"));
  return phase === 0 ? running : running.addInt(phaseOfTurns(signal(phase, "phase")));
}

/** What to subtract from a wave that drops by 2 where `turns` wraps, to round that edge off (PolyBLEP). */
function edgeResidue(turns: Signal, { hz }: OscillatorOptions): Signal {
  const framesPerTurn = signal(1).divide(clamp(signal(hz).abs().divide(sampleRate()), 1e-9, 0.5));
  const after = turns.multiply(framesPerTurn).subtractFrom(1).max(0);
  const before = turns.subtract(1).multiply(framesPerTurn).add(1).max(0);
  return before.multiply(before).subtract(after.multiply(after));
}

function smoothRamp(phase: Signal, options: OscillatorOptions): Signal {
  return ramp(phase).subtract(edgeResidue(turnsOfPhase(phase), options));
}

/** A plain wave, for LFOs and for the sound of its aliasing. The saw falls. */
export function oscillator(shape: Shape, options: OscillatorOptions): Signal {
  return atLevel(choose("the shape", SHAPES, shape)(phaseOf(options)), options);
}

/** One bump on each note, φ·e^(1 − φ), which peaks after 1 / (2π·hz) seconds. */
export function impulse(options: OscillatorOptions): Signal {
  const { hz, phase = 0 } = options;
  const step = signal(hz, "hz").multiply(currentScope().started.multiply((2 * Math.PI) / sampleRate()));
  const run = memory({ perNote: true });
  const travelled = run.feed(clamp(run.output.add(step), 0, IMPULSE_END_RADIANS));
  const radians = travelled.add(signal(phase, "phase").multiply(2 * Math.PI));
  return atLevel(radians.multiply(exp2(radians.subtractFrom(1), Math.LOG2E)), options);
}

/** A rising saw, band-limited. */
export function blepSaw(options: OscillatorOptions): Signal {
  return atLevel(smoothRamp(phaseOf(options), options), options);
}

/** -1 up to `width`, then 1. Only its falling edge is band-limited: `pulse` is cleaner. */
export function blepPwm(options: PulseOptions): Signal {
  const turns = turnsOfPhase(phaseOf(options));
  const wave = turns.lessThan(signal(options.width ?? 0.5, "width")).select(-1, 1);
  return atLevel(wave.subtract(edgeResidue(turns, options)), options);
}

/** 1 up to `width`, then -1, band-limited on both edges. */
export function pulse(options: PulseOptions): Signal {
  const width = clamp(signal(options.width ?? 0.5, "width"), 0, 1);
  const phase = phaseOf(options);
  const later = smoothRamp(phase.addInt(phaseOfTurns(width.negate())), options);
  return atLevel(later.subtract(smoothRamp(phase, options)).add(width.multiply(2).subtract(1)), options);
}

/** A cosine that grows from 0 to 1 over each cycle. */
export function spiral(options: SpiralOptions): Signal {
  const turns = turnsOfPhase(phaseOf(options));
  const cosine = sine(turns.multiply(signal(options.turns ?? 1, "turns")).add(0.25));
  return atLevel(turns.multiply(cosine).subtract(edgeResidue(turns, options)), options);
}
