import type { Operand, Signal } from "../../signal/signal.ts";
import { isStereo, type Stereo } from "../channels.ts";
import { signal } from "../scope.ts";

/** Stereo if any of the inputs is. */
export type WidestOf<Inputs extends readonly unknown[]> = [Extract<Inputs[number], Stereo>] extends [never]
  ? Signal
  : Stereo;

/** Combines inputs channel by channel. Beside a stereo input, a mono one counts for both sides. */
export function combine(inputs: readonly (Operand | Stereo)[], join: (channel: Signal[]) => Signal): Signal | Stereo {
  const side = (index: 0 | 1): Signal =>
    join(inputs.map((input, at) => signal(isStereo(input) ? input[index] : input, `input ${at + 1}`)));
  return inputs.some(isStereo) ? [side(0), side(1)] : side(0);
}

export function sum<Inputs extends readonly (Operand | Stereo)[]>(...inputs: Inputs): WidestOf<Inputs> {
  return combine(inputs, (terms) => terms.reduce((total, term) => total.add(term), signal(0))) as WidestOf<Inputs>;
}

export function product<Inputs extends readonly (Operand | Stereo)[]>(...inputs: Inputs): WidestOf<Inputs> {
  const multiplyAll = (factors: Signal[]): Signal => factors.reduce((total, next) => total.multiply(next), signal(1));
  return combine(inputs, multiplyAll) as WidestOf<Inputs>;
}
