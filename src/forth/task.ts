import { Fault } from "./errors.ts";
import type { Input } from "./input.ts";
import { STACK_CELLS } from "./limits.ts";

/** Returning to this address ends a task. */
export const HALT = 0;

/** One thread of execution. The text being interpreted has one and the sound another, so neither waits for the other. */
export class Task {
  readonly data: Int32Array = new Int32Array(STACK_CELLS);
  readonly returns: Int32Array = new Int32Array(STACK_CELLS);
  depth = 0;
  returnDepth = 0;
  /** The address of the next instruction. */
  next: number = HALT;
  /** The steps that it may still take before it must pause. */
  fuel = 0;
  input: Input | undefined = undefined;

  push(cell: number): void {
    if (this.depth === STACK_CELLS) throw new Fault("DS overflow", `the stack holds ${STACK_CELLS} cells`);
    this.data[this.depth++] = cell;
  }

  pop(): number {
    if (this.depth === 0) throw new Fault("DS underflow");
    return this.data[--this.depth]!;
  }

  pushReturn(cell: number): void {
    if (this.returnDepth === STACK_CELLS) throw new Fault("RS overflow", `the stack holds ${STACK_CELLS} cells`);
    this.returns[this.returnDepth++] = cell;
  }

  popReturn(): number {
    if (this.returnDepth === 0) throw new Fault("RS underflow");
    return this.returns[--this.returnDepth]!;
  }
}
