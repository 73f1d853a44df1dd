import { execute } from "./execute.ts";
import { compileRegion, type Region } from "./hot-code/region.ts";
import { MEMORY_CELLS } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { HALT, type Task } from "./task.ts";

/** Code is compiled once it has been called, or looped back to, this often. */
const HOT = 200;
/** What compiling a region counts as, so that code which keeps rewriting itself still pauses in time. */
const COMPILE_STEPS = 2000;

/** Runs threaded code, and hands what runs often to compiled regions. */
export class Interpreter {
  readonly #machine: Machine;
  readonly #heat = new Uint8Array(MEMORY_CELLS);
  readonly #regions = new Map<number, Region>();
  #codeVersion = 0;
  #compiles: boolean;

  constructor(machine: Machine, compiles: boolean) {
    this.#machine = machine;
    this.#compiles = compiles;
  }

  /** Begins to run a word. `resume` does the rest. */
  start(task: Task, entry: number): void {
    this.#machine.task = task;
    task.next = HALT;
    execute(this.#machine, task, entry);
  }

  /** Runs a task until its word has ended, which gives true, or until its fuel is spent. */
  resume(task: Task): boolean {
    const machine = this.#machine;
    machine.task = task;
    for (let last = Infinity; task.next !== HALT; ) {
      if (this.#compiles && task.next <= last) this.#regionAt(task)?.(task);
      if (task.next === HALT) break;
      if (task.fuel <= 0) return false;
      last = task.next++;
      execute(machine, task, machine.memory.fetch(last));
    }
    return true;
  }

  #regionAt(task: Task): Region | undefined {
    const { codeVersion } = this.#machine.memory;
    if (codeVersion !== this.#codeVersion) {
      for (const start of this.#regions.keys()) this.#heat[start] = 0;
      this.#regions.clear();
      this.#codeVersion = codeVersion;
    }
    if (this.#heat[task.next] === HOT) return this.#regions.get(task.next) ?? this.#compile(task);
    this.#heat[task.next]!++;
    return undefined;
  }

  #compile(task: Task): Region | undefined {
    try {
      const region = compileRegion(this.#machine, task.next);
      this.#regions.set(task.next, region);
      task.fuel -= COMPILE_STEPS;
      return region;
    } catch (error) {
      // A page's content security policy can forbid making functions. Interpreting gives the same results.
      if (!(error instanceof EvalError)) throw error;
      this.#compiles = false;
      return undefined;
    }
  }
}
