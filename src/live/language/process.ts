import { sketch } from "./program.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Scope } from "./scope.ts";

export type Command = (process: Process) => void;

/** `exception` is something that a command or an instrument written in JavaScript threw. */
export type ErrorKind = "bad-operand" | "unknown-instrument" | "unknown-command" | "runaway" | "exception";

/** What the processes of one written list use together. */
export interface Family {
  size: number;
  beat: number;
  steps: number;
}

/** Lies among the operations where a list ends: it runs the list again, or undoes `@with-rate`. */
export class ListEnd {
  readonly list: readonly unknown[];
  passesLeft: number;
  /** Only for `@with-rate`. */
  readonly factor: number;

  constructor(list: readonly unknown[], passesLeft: number, factor = 0) {
    this.list = list;
    this.passesLeft = passesLeft;
    this.factor = factor;
  }
}

export class Process {
  /** The top is last. */
  stack: unknown[] = [];
  /** What is left to run. The next is last. */
  operations: unknown[] = [];
  context: Scope;
  /** In beats. */
  time: number;
  /** Multiplies waits, so 2 is slower. */
  rate: number;
  /** The name that `@spawn` gave it. */
  name: string | undefined;
  /** Any mark of yours. Children inherit it. */
  group: unknown;
  /** The list that it was started with. */
  readonly program: readonly unknown[];
  /** @internal */ readonly scheduler: Scheduler;
  /** @internal */ readonly serial: number;
  /** @internal The serial of its parent, and of the process that `run` made. */ readonly parent: number;
  /** @internal */ readonly root: number;
  /** @internal */ readonly family: Family;
  /** @internal It waits for its beat to replace others. */ isPending = false;
  /** @internal */ isAlive = true;
  /** @internal Waits since the whole beat `beat`. */ waits = 0;
  /** @internal */ beat = -1;
  /** @internal The one behind it in the queue. */ behind: Process | undefined;

  /** @internal */
  constructor(scheduler: Scheduler, serial: number, program: readonly unknown[], family: Family, parent?: Process) {
    this.scheduler = scheduler;
    this.serial = serial;
    this.program = program;
    this.family = family;
    this.context = (parent?.context ?? scheduler.globals).child();
    this.time = parent?.time ?? scheduler.time;
    this.rate = parent?.rate ?? 1;
    this.group = parent?.group;
    this.parent = parent?.serial ?? 0;
    this.root = parent?.root ?? serial;
  }

  get id(): string {
    return `proc-${this.serial}`;
  }

  // These two are getters because commands destructure them.
  get wait(): (beats: number) => void {
    return (beats) => (Number.isNaN(Number(beats)) ? this.reject("@wait", "a number", beats) : this.delay(beats));
  }

  get error(): (command: string, message: string, value?: unknown) => void {
    return (command, message, value) =>
      this.report("bad-operand", `${command}: ${message}${value === undefined ? "" : ` ${sketch(value)}`}`);
  }

  /** @internal */
  delay(beats: number): void {
    const time = this.time + Math.abs(beats) * this.rate;
    if (time > this.time) this.time = time;
  }

  /** @internal */
  report(kind: ErrorKind, message: string): void {
    this.scheduler.host.report(this, kind, message);
  }

  /** @internal */
  reject(command: string, wanted: string, found: unknown): void {
    this.report("bad-operand", `${command} needs ${wanted}, but found ${found === undefined ? "none" : sketch(found)}`);
  }

  /** @internal Reports anything but a number or a numeric string, and gives NaN for it. */
  popNumber(command: string): number {
    const value = this.stack.pop();
    const number = typeof value === "number" ? value : typeof value === "string" && value.trim() ? +value : NaN;
    if (Number.isNaN(number)) this.reject(command, "a number before it", value);
    return number;
  }

  /** @internal Makes the items of a list the next to run. */
  enter(list: readonly unknown[]): void {
    for (let index = list.length - 1; index >= 0; index--) this.operations.push(list[index]);
  }

  /** @internal The item that follows, which never lies past the end of a loop's body. */
  peek(): unknown {
    return this.operations[this.#following()];
  }

  /** @internal */
  take(): unknown {
    const index = this.#following();
    if (index < 0) return undefined;
    return index === this.operations.length - 1 ? this.operations.pop() : this.operations.splice(index, 1)[0];
  }

  #following(): number {
    for (let index = this.operations.length - 1; index >= 0; index--) {
      const item = this.operations[index];
      if (!(item instanceof ListEnd)) return index;
      if (!item.factor) break;
    }
    return -1;
  }
}
