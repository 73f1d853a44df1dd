import type { Operand, Signal } from "../../signal/signal.ts";
import { currentScope, signal } from "../scope.ts";

/** A source gives `offset + gain × wave`. */
export interface Level {
  /** 1 by default. */
  gain?: Operand;
  /** 0 by default. */
  offset?: Operand;
}

/** Before its first note a voice's sources are silent, so that its filters and delays start empty. */
export function atLevel(wave: Signal, { gain = 1, offset = 0 }: Level): Signal {
  const { started } = currentScope();
  return wave.multiply(signal(gain, "gain").multiply(started)).add(signal(offset, "offset").multiply(started));
}
