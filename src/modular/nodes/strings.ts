import { clamp, exp2, flushTiny, sine } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { currentScope, memory, sampleRate, signal } from "../scope.ts";
import { onePole } from "./filters.ts";
import type { Level } from "./level.ts";
import { noise, xorshiftPair } from "./noise.ts";

export interface PluckOptions extends Level {
  /** At least 28.71. The period is rounded to whole frames, so high notes are out of tune: `tunedString` is not. */
  hz: Operand;
  /** The seconds of noise that each note begins with. 0.005 by default. */
  burst?: Operand;
  /** The weight of the older of the two samples that the loop averages. 0.5, the default, dies away soonest. */
  smooth?: Operand;
  /** Below 1, the default, the noise is darker. */
  damping?: Operand;
  /** Mixes in a second noise, from 0, the default, to 1. */
  variation?: Operand;
}

export interface TunedStringOptions {
  /** From 20 to a sixth of the sample rate. */
  hz: Operand;
  /** The seconds in which the fundamental falls by 60 dB. 3 by default. */
  decay?: Operand;
  /** From 0 to 1. 0.5 by default. */
  brightness?: Operand;
  /** Where it is plucked, from near 0 at the bridge to 0.5 in the middle. 0.2 by default. */
  position?: Operand;
  gain?: Operand;
}

const LOWEST_PLUCK_HZ = 44100 / 1536;
const LOWEST_STRING_HZ = 20;

/** The frames since the note began, and a mask that is set for the first `frames` of them. */
function strike(frames: Signal): { age: Signal; isStriking: Signal; silentAfter(excitation: Signal): Signal } {
  const { graph, started } = currentScope();
  const age = memory({ perNote: true });
  age.feed(age.output.add(1));
  const striking = memory({ initial: -1, integer: true, perNote: true });
  const isStriking = striking.feed(striking.output.where(age.output.lessThan(frames.multiply(started))));
  const silentAfter = (excitation: Signal): Signal => {
    const masked = excitation.where(isStriking);
    graph.silentWhileZero(masked, [striking.output]);
    return masked;
  };
  return { age: age.output, isStriking, silentAfter };
}

/** A delay line that each note finds empty: what is older than the note is masked, which spares clearing it. */
function stringLoop(frames: Signal, age: Signal, lowestHz: number, close: (past: Signal) => Signal): Signal {
  const line = currentScope().graph.delay(frames, { shortest: 1, longest: Math.ceil(sampleRate() / lowestHz) });
  return line.feed(flushTiny(close(line.output.where(age.atLeast(frames)))));
}

function previous(input: Signal): Signal {
  const cell = memory({ perNote: true });
  cell.feed(input);
  return cell.output;
}

/** A Karplus-Strong string, plucked by each note. Its DC offset never dies away. */
export function pluck(options: PluckOptions): Signal {
  const { hz, burst = 0.005, gain = 1, offset = 0, smooth = 0.5, damping = 1, variation = 0 } = options;
  const { age, isStriking, silentAfter } = strike(signal(burst, "burst").multiply(sampleRate()).floor());
  const [first, second] = xorshiftPair(isStriking);
  const white = first.add(second.subtract(first).multiply(signal(variation, "variation")));
  const darkened = onePole(white.multiply(signal(gain, "gain")), clamp(signal(damping, "damping"), 0, 1), true);
  const excitation = silentAfter(darkened);

  const period = signal(sampleRate()).divide(clamp(signal(hz, "hz"), LOWEST_PLUCK_HZ, sampleRate() / 2));
  const weight = clamp(signal(smooth, "smooth"), 0, 1);
  const string = stringLoop(period.subtract(0.5).floor(), age, LOWEST_PLUCK_HZ, (past) =>
    excitation.add(previous(past).multiply(weight)).add(past.multiply(weight.subtractFrom(1))),
  );
  return string.add(signal(offset, "offset").multiply(currentScope().started));
}

/** The outer and the middle weight of a symmetric filter, which delays every frequency by exactly one frame. */
function lossFilter(hz: Signal, decay: Signal, brightness: Signal): [outer: Signal, middle: Signal] {
  const kept = exp2(signal(-Math.log2(1000)).divide(decay.max(0.001).multiply(hz)));
  const halfSine = sine(hz.divide(2 * sampleRate()));
  const lossPerWeight = halfSine.multiply(halfSine).multiply(4);
  // The filter takes at most half of what the fundamental may lose, so the loop's gain is below 1 at every frequency.
  const outer = brightness.subtractFrom(1).multiply(0.25).min(kept.subtractFrom(1).multiply(0.5).divide(lossPerWeight));
  const gain = kept.divide(outer.multiply(lossPerWeight).subtractFrom(1));
  return [outer.multiply(gain), outer.multiply(2).subtractFrom(1).multiply(gain)];
}

/** An allpass filter that delays `hz` by exactly `frames`, which is from 0.5 to 1.5. */
function fractionalDelay(input: Signal, frames: Signal, hz: Signal): Signal {
  const halfTurns = hz.divide(2 * sampleRate());
  const weight = sine(frames.subtractFrom(1).multiply(halfTurns)).divide(sine(frames.add(1).multiply(halfTurns)));
  const carried = memory({ perNote: true });
  const output = input.multiply(weight).add(carried.output);
  carried.feed(input.subtract(output.multiply(weight)));
  return output;
}

/** A plucked string that is in tune, rings for a given time and has no DC offset. Each note plucks it. */
export function tunedString({ hz, decay = 3, brightness = 0.5, position = 0.2, gain = 1 }: TunedStringOptions): Signal {
  const pitch = clamp(signal(hz, "hz"), LOWEST_STRING_HZ, sampleRate() / 6);
  const bright = clamp(signal(brightness, "brightness"), 0, 1);
  const period = signal(sampleRate()).divide(pitch);
  const { age, silentAfter } = strike(period);

  // An ideal string pulls at its bridge with a pulse that is as wide as the plucked place is far.
  const place = clamp(signal(position, "position"), 0.02, 0.98);
  const force = age.lessThan(period.multiply(place)).select(place.subtractFrom(1), place.negate());
  const scrape = noise({ gain: bright.multiply(0.25) });
  const softness = bright
    .multiply(bright)
    .multiply(0.9)
    .add(pitch.multiply(8 / sampleRate()));
  const excitation = onePole(silentAfter(force.add(scrape)), softness.min(1), true);

  const [outer, middle] = lossFilter(pitch, signal(decay, "decay"), bright);
  const whole = period.subtract(1.5).floor();
  const string = stringLoop(whole, age, LOWEST_STRING_HZ, (past) => {
    const older = previous(past);
    const damped = past.add(previous(older)).multiply(outer).add(older.multiply(middle));
    return excitation.add(fractionalDelay(damped, period.subtract(whole).subtract(1), pitch));
  });
  const drift = onePole(string, pitch.multiply(0.5 / sampleRate()), true);
  return string.subtract(drift).multiply(signal(gain, "gain"));
}
