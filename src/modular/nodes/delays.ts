import { checkRange, checkWhole } from "../../audio/quantities.ts";
import type { Feedback } from "../../signal/graph.ts";
import { clamp, flushTiny } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { eachChannel, type SameChannels, type Stereo } from "../channels.ts";
import { currentScope, memory, sampleRate, signal } from "../scope.ts";

export interface DelayTime {
  /** Rounded to whole frames, and at least one. */
  seconds: Operand;
  /** When `seconds` is a signal: the most that it can be. 2 by default. */
  longest?: number;
}

export interface DelayOptions extends DelayTime {
  /** The level of each echo beside the one before, from -1 to 1. */
  feedback: Operand;
}

export const LONGEST_DELAY_SECONDS = 60;

/** A delay line for nodes of your own: `output` is what `feed` was given `seconds` earlier. */
export function delayLine({ seconds, longest = 2 }: DelayTime): Feedback {
  const { graph } = currentScope();
  const time = signal(seconds, "seconds");
  const framesIn = (name: string, value: number): number =>
    Math.max(1, Math.round(checkRange(name, value, 0, LONGEST_DELAY_SECONDS) * sampleRate()));
  if (typeof seconds !== "number") {
    return graph.delay(time.multiply(sampleRate()).add(0.5), { shortest: 1, longest: framesIn("longest", longest) });
  }
  const frames = framesIn("seconds", seconds);
  return graph.delay(frames, { shortest: frames, longest: frames });
}

/** The input and its echoes. */
export function delay<Input extends Operand | Stereo>(input: Input, options: DelayOptions): SameChannels<Input> {
  const amount = clamp(signal(options.feedback, "feedback"), -1, 1);
  return eachChannel(input, (channel) => {
    const line = delayLine(options);
    return line.feed(flushTiny(channel.multiply(currentScope().started).add(line.output.multiply(amount))));
  });
}

/** Lets nodes read their own result: `build` gets what it returned `frames` earlier. */
export function feedback(build: (earlier: Signal) => Operand, { frames = 1 }: { frames?: number } = {}): Signal {
  checkWhole("frames", frames, 1, LONGEST_DELAY_SECONDS * sampleRate());
  const past = frames === 1 ? memory() : delayLine({ seconds: frames / sampleRate() });
  return past.feed(flushTiny(signal(build(past.output), "what a feedback loop returns")));
}

/** Takes its input on every `frames`-th frame, starting with the synth's first, and holds it in between. */
export function sampleAndHold(input: Operand, frames: Operand): Signal {
  const [remaining, held] = [memory(), memory()];
  const isDue = remaining.output.atMost(0);
  remaining.feed(remaining.output.add(signal(frames, "frames").max(1).where(isDue)).subtract(1));
  return held.feed(isDue.select(signal(input, "the input"), held.output));
}
