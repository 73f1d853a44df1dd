import { LIMITS } from "../../song/limits.ts";
import { STACK_UNDERFLOW } from "../../song/units.ts";

const BUSES = 8;

/** What all voices share: the stack, the buses, the noise generator and the clock. Signals are float32. */
export class Machine {
  readonly buses: Float32Array = new Float32Array(BUSES);
  /** What `sync` units have recorded in this frame, and how many of them have run. */
  syncValues: Float32Array = new Float32Array(0);
  syncCount = 0;
  /** Counted from the last reset. */
  frame = 0;
  /** What this frame is worth. */
  ticks = 1;
  seed = 1;
  bpm: number;
  /** The index of the instrument that is running, and of the first that gave out NaN or infinity. */
  instrument = 0;
  culprit: number | undefined;
  readonly samples: Int16Array;
  readonly #stack = new Float32Array(STACK_UNDERFLOW + LIMITS.stackDepth);
  #top = 0;

  constructor(bpm: number, samples: Int16Array) {
    this.bpm = bpm;
    this.samples = samples;
  }

  reset(): void {
    this.buses.fill(0);
    this.frame = 0;
    this.seed = 1;
    this.culprit = undefined;
  }

  beginFrame(): void {
    for (let i = 0; i < STACK_UNDERFLOW; i++) this.#stack[i] = 0;
    this.#top = STACK_UNDERFLOW - 1;
    this.ticks = 1;
    this.syncCount = 0;
  }

  push(signal: number): void {
    this.#stack[++this.#top] = signal;
  }

  pop(): number {
    return this.#stack[this.#top--]!;
  }

  /** The signal so many places under the top. Of a stereo pair, 0 is left and 1 is right. */
  get(depth: number): number {
    return this.#stack[this.#top - depth]!;
  }

  set(depth: number, signal: number): void {
    this.#stack[this.#top - depth] = signal;
  }

  /** Adds to a bus or to a port. */
  add(target: Float32Array, index: number, signal: number): void {
    target[index]! += Math.fround(signal);
    this.watch(target[index]!);
  }

  /** Only what leaves an instrument counts against it: inside one, `clip` can still tame an infinity. */
  watch(signal: number): void {
    if (!Number.isFinite(signal)) this.culprit ??= this.instrument;
  }

  watchStack(): void {
    for (let i = STACK_UNDERFLOW; i <= this.#top; i++) this.watch(this.#stack[i]!);
  }
}
