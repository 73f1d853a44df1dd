import type { Operand, Signal } from "../../signal/signal.ts";
import { currentScope, memory, signal } from "../scope.ts";
import { XORSHIFT_SEED } from "../xorshift-seed.ts";
import { atLevel, type Level } from "./level.ts";

export interface NoiseOptions extends Level {
  /** A whole number. By default each source of noise has its own. */
  seed?: Operand;
}

const xor = (a: Signal, b: Signal): Signal => a.or(b).unless(a.where(b));
const stir = (bits: Signal, shift: number): Signal => xor(bits, bits.shiftRight(shift));

/** Unsigned bits as a value from -1 to 1. */
const centred = (bits: Signal): Signal =>
  bits
    .addInt(0x80000000)
    .toFloat()
    .multiply(2 ** -31);

/** White noise from -1 to 1, the same on every run. */
export function noise(options: NoiseOptions = {}): Signal {
  const seed = signal(options.seed ?? currentScope().nextSeed(), "seed");
  // Hashing a counter leaves one addition to do sample by sample.
  const counter = memory({ integer: true });
  const count = counter.feed(counter.output.addInt(0x9e3779b9)).addInt(seed.toInt().multiplyInt(0x632be5ab));
  const hash = stir(stir(count, 16).multiplyInt(0x85ebca6b), 13).multiplyInt(0xc2b2ae35);
  return atLevel(centred(hash), options);
}

/** Two draws of xorshift128 on each sample where the mask is set. */
export function xorshiftPair(isDrawing: Signal): [Signal, Signal] {
  const words = XORSHIFT_SEED.map((seed) => currentScope().pausingState(seed | 0));
  const [x, y, z, w] = words.map((word) => word.output) as [Signal, Signal, Signal, Signal];
  const draw = (oldest: Signal, newest: Signal): Signal =>
    xor(stir(newest, 19), stir(xor(oldest, oldest.shiftLeft(11)), 8));
  const first = draw(x, w);
  const second = draw(y, first);
  for (const [index, next] of [z, w, first, second].entries()) {
    words[index]!.feed(isDrawing.select(next, words[index]!.output));
  }
  return [centred(first), centred(second)];
}
