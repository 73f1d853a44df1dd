/** Stages are run, and their mixes handed on, in chunks of this many frames. */
export const CHUNK_FRAMES = 16384;

/** Words of the shared memory. Each stage has its own two after these. */
const CHANGES = 0;
const WAITERS = 1;
const ARRIVALS = 2;
const SUSPICION = 3;
const STAGES = 4;

/** What can be posted to a worker to open the same ledger there. */
export interface LedgerMemory {
  buffer: SharedArrayBuffer;
  /** The last is the reader of the samples. */
  stages: number;
  /** The length of the render. */
  frames: number;
  /** How many chunks a stage may be ahead of the next. */
  slots: number;
}

export function allocateLedger(stages: number, frames: number, slots: number): LedgerMemory {
  return { buffer: new SharedArrayBuffer(4 * (STAGES + 2 * stages)), stages, frames, slots };
}

/** How far each stage of a pipeline has come, and whether a thread is running it. */
export class Ledger {
  readonly stages: number;
  readonly frames: number;
  readonly chunks: number;
  readonly slots: number;
  readonly #words: Int32Array;

  constructor({ buffer, stages, frames, slots }: LedgerMemory) {
    this.#words = new Int32Array(buffer);
    this.stages = stages;
    this.frames = frames;
    this.chunks = Math.ceil(frames / CHUNK_FRAMES);
    this.slots = slots;
  }

  /** Read it before looking for work, and give it to `wait` if there is none. */
  get changes(): number {
    return Atomics.load(this.#words, CHANGES);
  }

  /** How many workers have started. */
  get arrivals(): number {
    return Atomics.load(this.#words, ARRIVALS);
  }

  arrive(): void {
    Atomics.add(this.#words, ARRIVALS, 1);
    this.#announce();
  }

  /** Whether a chunk that is finished may have a NaN or an infinity. */
  get isSuspect(): boolean {
    return Atomics.load(this.#words, SUSPICION) !== 0;
  }

  raiseSuspicion(): void {
    Atomics.store(this.#words, SUSPICION, 1);
  }

  /** How many chunks a stage has finished. */
  done(stage: number): number {
    return Atomics.load(this.#words, STAGES + 2 * stage);
  }

  /** Takes a stage for one chunk, if it is free, has its input and has room for its output. Not for the reader. */
  claim(stage: number): boolean {
    const busy = STAGES + 2 * stage + 1;
    if (!this.#canRun(stage) || Atomics.compareExchange(this.#words, busy, 0, 1) !== 0) return false;
    // Another thread may have run that chunk just before.
    if (this.#canRun(stage)) return true;
    Atomics.store(this.#words, busy, 0);
    this.#announce();
    return false;
  }

  /** Counts a chunk as finished, and frees the stage. */
  finish(stage: number): void {
    Atomics.add(this.#words, STAGES + 2 * stage, 1);
    Atomics.store(this.#words, STAGES + 2 * stage + 1, 0);
    this.#announce();
  }

  /** Returns false if nothing has changed in time. */
  wait(changes: number, milliseconds: number): boolean {
    Atomics.add(this.#words, WAITERS, 1);
    const outcome = Atomics.wait(this.#words, CHANGES, changes, milliseconds);
    Atomics.sub(this.#words, WAITERS, 1);
    return outcome !== "timed-out";
  }

  #canRun(stage: number): boolean {
    const done = this.done(stage);
    return done < (stage === 0 ? this.chunks : this.done(stage - 1)) && done < this.done(stage + 1) + this.slots;
  }

  #announce(): void {
    Atomics.add(this.#words, CHANGES, 1);
    if (Atomics.load(this.#words, WAITERS) > 0) Atomics.notify(this.#words, CHANGES);
  }
}
