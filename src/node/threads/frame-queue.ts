import { BLOCK_FRAMES } from "../../signal/memory-map.ts";

/** A stage may run this far ahead, in all channels of all queues together, to ride out passages that load another more. */
const SHARED_BYTES = 16 * 2 ** 20;
const LEAST_FRAMES = 2 ** 17;

/** Waking a thread is slow, so it is done once for this many frames. */
const FRAMES_PER_NOTICE = 16 * BLOCK_FRAMES;

/** The two counters lie in cache lines of their own. */
const WRITTEN = 0;
const TAKEN = 32;
const HEADER_BYTES = 256;

/** What can be posted to a worker to open the same queue there. */
export interface QueueMemory {
  buffer: SharedArrayBuffer;
  channels: number;
  /** All that will pass through. */
  frames: number;
}

export function allocateQueue(channels: number, frames: number, queues: number): QueueMemory {
  const share = SHARED_BYTES / (4 * queues * Math.max(channels, 1));
  const capacity = FRAMES_PER_NOTICE * Math.ceil(Math.max(share, LEAST_FRAMES) / FRAMES_PER_NOTICE);
  return { buffer: new SharedArrayBuffer(HEADER_BYTES + 4 * channels * capacity), channels, frames };
}

/** One end of a ring of frames between two threads. A program's blocks never cross its end. */
export class FrameQueue {
  readonly #counters: Int32Array;
  readonly #channels: Float32Array[];
  readonly #capacity: number;
  readonly #frames: number;
  /** How far this end has written or taken. */
  #position = 0;

  constructor({ buffer, channels, frames }: QueueMemory) {
    this.#counters = new Int32Array(buffer, 0, HEADER_BYTES / 4);
    this.#capacity = channels > 0 ? (buffer.byteLength - HEADER_BYTES) / (4 * channels) : Infinity;
    this.#channels = Array.from(
      { length: channels },
      (_, channel) => new Float32Array(buffer, HEADER_BYTES + 4 * channel * this.#capacity, this.#capacity),
    );
    this.#frames = frames;
  }

  /** Waits at most `milliseconds` at a time for the writer, and tells whether that many frames, or all that can, are there. */
  waitForFrames(frames: number, milliseconds: number): boolean {
    const goal = Math.min(this.#position + Math.min(frames, this.#capacity / 2), this.#frames);
    return this.#waitFor(WRITTEN, goal, milliseconds);
  }

  /** Copies out frames that are there. */
  take(targets: readonly Float32Array[], frames: number): void {
    const start = this.#position % this.#capacity;
    for (const [channel, ring] of this.#channels.entries()) targets[channel]!.set(ring.subarray(start, start + frames));
    this.#advance(TAKEN, frames);
  }

  /** Waits for room as long as it takes. */
  write(blockOf: (channel: number) => Float32Array, frames: number): void {
    this.#waitFor(TAKEN, this.#position + frames - this.#capacity, Infinity);
    for (const [channel, ring] of this.#channels.entries()) ring.set(blockOf(channel), this.#position % this.#capacity);
    this.#advance(WRITTEN, frames);
  }

  #waitFor(counter: number, goal: number, milliseconds: number): boolean {
    for (let reached = Atomics.load(this.#counters, counter); reached < goal; ) {
      if (Atomics.wait(this.#counters, counter, reached, milliseconds) === "timed-out") return false;
      reached = Atomics.load(this.#counters, counter);
    }
    return true;
  }

  #advance(counter: number, frames: number): void {
    this.#position += frames;
    if (this.#position % FRAMES_PER_NOTICE !== 0 && this.#position < this.#frames) return;
    Atomics.store(this.#counters, counter, this.#position);
    Atomics.notify(this.#counters, counter);
  }
}
