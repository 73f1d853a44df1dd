import type { MonoSignal } from "./tensor.ts";

/** The end of a signal that arrives in blocks. Positions count from the start of the whole. */
export class SignalTail {
  /** The position of `samples[0]`. */
  start = 0;
  /** How many samples have arrived. */
  end = 0;
  #store = new Float64Array(0);

  get samples(): Float64Array {
    return this.#store.subarray(0, this.end - this.start);
  }

  append(block: MonoSignal): void {
    const held = this.samples;
    if (held.length + block.length > this.#store.length) {
      this.#store = new Float64Array(2 * (held.length + block.length));
      this.#store.set(held);
    }
    this.#store.set(block, held.length);
    this.end += block.length;
  }

  forgetBefore(position: number): void {
    const start = Math.min(Math.max(position, this.start), this.end);
    if (start > this.start) this.#store.copyWithin(0, start - this.start, this.end - this.start);
    this.start = start;
  }
}

/** Frames of one size, a step apart, the first centred on the first sample. */
export interface CentredFraming {
  size: number;
  step: number;
}

export const countFrames = (length: number, { size, step }: CentredFraming): number =>
  1 + Math.floor((length - (size % 2)) / step);

/** Some frames of a signal: the first starts at `start` in `samples`, which may be negative. */
export interface FrameRun {
  samples: MonoSignal;
  start: number;
  count: number;
}

export function wholeRun(samples: MonoSignal, framing: CentredFraming): FrameRun {
  return { samples, start: -Math.floor(framing.size / 2), count: countFrames(samples.length, framing) };
}

/** Yields the frames of a stream as they become complete. */
export async function* frameRuns(signal: AsyncIterable<MonoSignal>, framing: CentredFraming): AsyncGenerator<FrameRun> {
  const { size, step } = framing;
  const tail = new SignalTail();
  let done = 0;
  const startOf = (frame: number): number => frame * step - Math.floor(size / 2);
  const runUpTo = (end: number): FrameRun => ({
    samples: tail.samples,
    start: startOf(done) - tail.start,
    count: end - done,
  });
  for await (const block of signal) {
    tail.append(block);
    const complete = Math.floor((tail.end - size - startOf(0)) / step) + 1;
    if (complete > done) yield runUpTo(complete);
    done = Math.max(done, complete);
    tail.forgetBefore(startOf(done));
  }
  if (countFrames(tail.end, framing) > done) yield runUpTo(countFrames(tail.end, framing));
}
