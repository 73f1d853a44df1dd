import { clamp, exp2, sine } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { eachChannel, type SameChannels, type Stereo } from "../channels.ts";
import { choose, memory, sampleRate, signal } from "../scope.ts";

export type FilterMode = "lowpass" | "highpass" | "bandpass" | "notch";

export interface StateVariableOptions {
  mode: FilterMode;
  hz: Operand;
  /** From 0, the default, to 1. */
  resonance?: Operand;
}

export interface FourPoleOptions {
  hz: Operand;
  /** From 0, the default, to about 4, where it rings by itself. */
  resonance?: Operand;
  /** What `hz` is multiplied by. 1.16 by default. */
  tuning?: Operand;
}

/** Far beyond any music. It keeps a ladder that is driven into oscillation finite. */
const LADDER_LIMIT = 64;

/** Moves the part `amount` of the way to its input on each sample. */
export function onePole(input: Signal, amount: Signal, perNote = false): Signal {
  const value = memory({ perNote });
  return value.feed(value.output.add(input.subtract(value.output).multiply(amount)));
}

/** Follows its input with a time constant of `seconds`, which takes the steps out of a control or makes a pitch glide. */
export function smooth(input: Operand, seconds: Operand): Signal {
  const frames = signal(seconds, "seconds").multiply(sampleRate()).max(1e-3);
  return onePole(signal(input, "the input"), exp2(signal(-Math.LOG2E).divide(frames)).subtractFrom(1));
}

/** Chamberlin's state-variable filter, run twice on each sample. */
export function stateVariable<Input extends Operand | Stereo>(
  input: Input,
  { mode, hz, resonance = 0 }: StateVariableOptions,
): SameChannels<Input> {
  const tuning = sine(clamp(signal(hz, "hz").divide(4 * sampleRate()), 1e-7, 1 / 8)).multiply(2);
  const stable = signal(2).divide(tuning).subtract(tuning.multiply(0.5));
  const damping = clamp(signal(resonance, "resonance"), 0, 1).sqrt().sqrt().subtractFrom(1).multiply(2).min(stable);
  return eachChannel(input, (channel) => {
    const step = (low: Signal, band: Signal): Record<FilterMode, Signal> => {
      const notch = channel.subtract(damping.multiply(band));
      const lowpass = low.add(tuning.multiply(band));
      const highpass = notch.subtract(lowpass);
      return { lowpass, highpass, bandpass: band.add(tuning.multiply(highpass)), notch };
    };
    const [low, band] = [memory(), memory()];
    const first = step(low.output, band.output);
    const second = step(first.lowpass, first.bandpass);
    low.feed(second.lowpass);
    band.feed(second.bandpass);
    return choose("mode", first, mode).add(second[mode]).multiply(0.5);
  });
}

/** A ladder low-pass of 24 dB per octave, after Moog's. */
export function fourPole<Input extends Operand | Stereo>(
  input: Input,
  { hz, resonance = 0, tuning = 1.16 }: FourPoleOptions,
): SameChannels<Input> {
  const tuned = signal(hz, "hz").multiply(signal(tuning, "tuning"));
  const cutoff = clamp(tuned.divide(sampleRate() / 2), 0, 1);
  const squared = cutoff.multiply(cutoff);
  const feedback = signal(resonance, "resonance").multiply(squared.multiply(0.15).subtractFrom(1));
  return eachChannel(input, (channel) => {
    const stages = Array.from({ length: 5 }, () => memory());
    const driven = clamp(channel.subtract(feedback.multiply(stages[4]!.output)), -LADDER_LIMIT, LADDER_LIMIT);
    // Each stage takes its own share of the gain, so that no state is small enough to be taken for silence.
    let value = stages[0]!.feed(driven.multiply(0.35013));
    for (let index = 1; index < stages.length; index++) {
      const [before, stage] = [stages[index - 1]!, stages[index]!];
      const pull = before.output.multiply(0.3).subtract(stage.output);
      value = stage.feed(stage.output.add(value.add(pull).multiply(cutoff)));
    }
    return value;
  });
}
