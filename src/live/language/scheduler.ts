import { LIVE_LIMITS } from "./limits.ts";
import { type Command, type ErrorKind, type Family, ListEnd, Process } from "./process.ts";
import { isCommand } from "./program.ts";
import { Queue } from "./queue.ts";
import { Scope } from "./scope.ts";
import { Tempo } from "./tempo.ts";

/** What the scheduler needs of the machine around it. */
export interface Host {
  find(name: string): Command | undefined;
  report(process: Process, kind: ErrorKind, message: string): void;
  announce(type: "fork" | "ended" | "stop", process: Process): void;
}

/** So many processes from one list are the doing of a parent that ran away, and end with it. */
const SWARM = 256;

/** Runs processes in the order of their times. It knows nothing of sound. */
export class Scheduler {
  /** In beats: the time of the process that is running, or else how far the clock has been advanced. */
  time = 0;
  /** @internal */ readonly host: Host;
  /** @internal */ readonly tempo: Tempo;
  /** @internal */ readonly globals: Scope = new Scope(undefined, { freq: 440, amp: 0.5 });
  /** @internal In the order of their birth. */ readonly alive: Set<Process> = new Set();
  readonly #queue = new Queue();
  readonly #named = new Map<string, Process>();
  readonly #families = new WeakMap<object, Family>();
  #serial = 0;
  /** What rounding took from the slices so far, so that ten tenths of a beat make one. */
  #remainder = 0;
  #isRunning = false;

  /** @internal */
  constructor(host: Host, bpm: number) {
    this.host = host;
    this.tempo = new Tempo(bpm);
  }

  /** @internal Queues a process at its parent's time, or now. With `at`, it is pending until that beat. */
  start(list: readonly unknown[], passes: number, parent?: Process, at?: number): Process {
    const family = this.#families.get(list) ?? { size: 0, beat: -1, steps: 0 };
    this.#families.set(list, family);
    const process = new Process(this, ++this.#serial, list, family, parent);
    process.operations.push(passes > 1 ? new ListEnd(list, passes) : list);
    process.isPending = at !== undefined;
    process.time = at ?? process.time;
    this.alive.add(process);
    this.#queue.push(process);
    this.host.announce("fork", process);
    if (++family.size > LIVE_LIMITS.copies && parent) {
      this.endRunaway(parent, `it forks without end: over ${LIVE_LIMITS.copies} copies of one list are running`);
      this.#removeAll((other) => other.family === family);
    }
    return process;
  }

  /** @internal */
  christen(process: Process, name: string): void {
    this.stop(name);
    process.name = name;
    if (process.isAlive) this.#named.set(name, process);
  }

  /** Stops a process, but not its children. An unknown name does nothing. */
  stop(target: string | Process): void {
    const process = typeof target === "string" ? this.#named.get(target) : target;
    if (process && this.#remove(process)) this.host.announce("stop", process);
  }

  /** Stops every process, or those that `which` picks, and sends no events. */
  stopAll(which?: (process: Process) => boolean): void {
    this.#removeAll(typeof which === "function" ? which : () => true);
  }

  /** @internal */
  endRunaway(process: Process, cause: string): void {
    this.stop(process);
    this.#removeAll((other) => other.parent === process.serial && other.family.size > SWARM);
    process.report("runaway", `ended because ${cause}`);
  }

  /** Runs all that is due in the next `beats`, and tells whether processes remain. */
  resume(beats: number = Infinity): boolean {
    if (!(beats >= 0)) throw new RangeError(`cannot advance by ${beats} beats`);
    const [start, slice] = [this.time, beats + this.#remainder];
    const end = Math.max(start, start + slice);
    this.#runUntil(end, Infinity);
    this.#remainder = end < Infinity ? slice - (end - start) : 0;
    if (end < Infinity) this.time = end;
    return this.alive.size > 0;
  }

  /** @internal Runs all that is due before a time in seconds, whatever the tempo does on the way. */
  advanceTo(seconds: number): void {
    this.#runUntil(Infinity, seconds);
    this.#remainder = 0;
    this.time = Math.max(this.time, Math.min(this.tempo.beatAt(seconds), this.#queue.nextTime));
  }

  #runUntil(beat: number, seconds: number): void {
    if (this.#isRunning) throw new Error("the clock cannot be advanced from inside a command");
    const queue = this.#queue;
    this.#isRunning = true;
    try {
      for (let time = queue.nextTime; time < beat && this.tempo.secondsAt(time) < seconds; time = queue.nextTime) {
        const process = queue.pop();
        if (!process.isAlive) continue;
        this.time = time;
        this.#takeTurn(process);
        if (queue.size > 2 * this.alive.size + 1024) queue.prune();
      }
    } finally {
      this.#isRunning = false;
    }
  }

  #takeTurn(process: Process): void {
    process.isPending = false;
    const steps = this.#step(process);
    if (!process.isAlive) return;
    const { operations } = process;
    // The end of a list is no item, so it must not keep a process alive after its last wait.
    for (let top = operations.at(-1); top instanceof ListEnd && top.passesLeft <= 0; top = operations.at(-1)) {
      operations.pop();
      process.rate /= top.factor || 1;
    }
    const excess = this.#account(process, steps);
    if (excess) this.endRunaway(process, excess);
    else if (operations.length > 0) this.#queue.push(process);
    else if (this.#remove(process)) this.host.announce("ended", process);
  }

  /** Runs a process until its time advances, and returns the steps taken. */
  #step(process: Process): number {
    let steps = 0;
    while (process.time <= this.time && process.isAlive && process.operations.length > 0) {
      if (++steps > LIVE_LIMITS.steps) break;
      const item = process.operations.pop();
      try {
        if (isCommand(item)) {
          const command = this.host.find(item);
          if (command) command(process);
          else process.report("unknown-command", `there is no command ${item.slice(0, 40)}`);
        } else if (typeof item !== "object") {
          if (typeof item === "function") item(process);
          else if (item !== undefined) process.stack.push(item);
        } else if (item instanceof ListEnd) endList(process, item);
        else if (Array.isArray(item)) process.enter(item);
        else if (item !== null) process.stack.push(item);
      } catch (error) {
        process.report("exception", `${typeof item === "string" ? item : "a function"} threw ${error}`);
      }
    }
    return steps;
  }

  /** Counts by whole beats, never by slices, and names the limit that is passed. */
  #account(process: Process, steps: number): string | undefined {
    const beat = Math.floor(this.time);
    const { family } = process;
    process.waits = process.beat === beat ? process.waits + 1 : 1;
    family.steps = family.beat === beat ? family.steps + steps : steps;
    process.beat = family.beat = beat;
    if (steps > LIVE_LIMITS.steps) return `it took ${LIVE_LIMITS.steps} steps without waiting`;
    if (process.waits > LIVE_LIMITS.waitsPerBeat) return `it waited over ${LIVE_LIMITS.waitsPerBeat} times in a beat`;
    if (process.stack.length > LIVE_LIMITS.values) return `its stack grew past ${LIVE_LIMITS.values} values`;
    if (family.steps > LIVE_LIMITS.stepsPerBeat)
      return `its list took over ${LIVE_LIMITS.stepsPerBeat} steps in a beat`;
    return Number.isNaN(+process.time) ? "its time is not a number" : undefined;
  }

  #remove(process: Process): boolean {
    if (!this.alive.delete(process)) return false;
    process.isAlive = false;
    process.family.size--;
    if (this.#named.get(process.name!) === process) this.#named.delete(process.name!);
    return true;
  }

  #removeAll(which: (process: Process) => boolean): void {
    for (const process of [...this.alive].filter(which)) this.#remove(process);
  }
}

function endList(process: Process, end: ListEnd): void {
  if (end.passesLeft <= 0) {
    process.rate /= end.factor || 1;
    return;
  }
  end.passesLeft--;
  process.operations.push(end);
  process.enter(end.list);
}
