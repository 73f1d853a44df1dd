import type { Operand, Signal } from "../signal/signal.ts";
import { signal } from "./scope.ts";

/** Left and right. */
export type Stereo = readonly [Signal, Signal];
export type MonoOrStereo = Signal | Stereo;

/** Stereo for stereo, and mono for a mono signal or a number. */
export type SameChannels<Input> = Input extends Stereo ? Stereo : Signal;

export const isStereo = (audio: unknown): audio is Stereo => Array.isArray(audio) && audio.length === 2;

/** Applies a mono effect to a mono signal, or once to each side of a stereo pair. */
export function eachChannel<Input extends Operand | Stereo>(
  input: Input,
  effect: (channel: Signal) => Signal,
): SameChannels<Input> {
  const apply = (channel: Operand): Signal => effect(signal(channel, "the input"));
  return (isStereo(input) ? [apply(input[0]), apply(input[1])] : apply(input as Operand)) as SameChannels<Input>;
}
