import type { Part, Step } from "../plan/plan.ts";
import { stackEffectOf, visits } from "../plan/usage.ts";
import type { Features } from "./handlers/handler.ts";
import type { Handlers } from "./handlers/table.ts";
import { bytesOf, type Operation, operation } from "./lower.ts";

const X87_REGISTERS = 8;

/**
 * How many zeros must lie beneath the stack. A stereo send over a single signal would only send a zero with its right
 * channel, so where nothing else reads beneath the stack such sends are made mono and none are needed.
 */
export function zerosBeneath(parts: Part[]): number {
  const all = [...visits(parts)];
  const short = all.filter(({ step, before }) => before < stackEffectOf(step).inputs);
  const isHalfEmptySend = (step: Step): boolean =>
    step.type === "send" && !step.switches.sendpop && all.every((visit) => visit.step !== step || visit.before === 1);
  if (!short.every(({ step }) => isHalfEmptySend(step))) {
    return short.reduce((most, { step, before }) => Math.max(most, stackEffectOf(step).inputs - before), 0);
  }
  for (const { step } of short) step.stereo = false;
  return 0;
}

/** Follows the stack through a frame, and moves signals to memory and back where the x87 has no room for them. */
export class SignalStack {
  /** The most that are ever in memory. */
  slots = 0;
  #inRegisters = 0;
  #inMemory = 0;
  readonly #handlers: Handlers;
  readonly #features: Features;

  constructor(handlers: Handlers, features: Features) {
    this.#handlers = handlers;
    this.#features = features;
  }

  /** The operation, after those that make room for it or bring back its inputs. */
  run(next: Operation): Operation[] {
    const { inputs, outputs, registers } = this.#handlers[next.kind];
    const isFull = this.#inRegisters - inputs + registers(this.#features) > X87_REGISTERS;
    const moves = isFull || (this.#inRegisters < inputs && this.#inMemory > 0) ? this.#keepOnly(inputs) : [];
    this.#inRegisters += outputs - inputs;
    return [...moves, next];
  }

  #keepOnly(count: number): Operation[] {
    const depth = this.#inMemory + this.#inRegisters;
    const moves: Operation[] = [];
    for (let slot = depth - 1; slot >= this.#inMemory; slot--) moves.push(operation("stash", bytesOf(slot, 2)));
    for (let slot = depth - count; slot < depth; slot++) moves.push(operation("fetch", bytesOf(slot, 2)));
    this.slots = Math.max(this.slots, depth);
    this.#inMemory = depth - count;
    this.#inRegisters = count;
    return moves;
  }
}
