import { type AudioStream, capacity, type StreamFormat } from "./stream.ts";

/** Samples waiting to be read, first in, first out. */
export class SampleQueue {
  #samples = new Float32Array(4096);
  #start = 0;
  #end = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  push(samples: ArrayLike<number>): void {
    if (this.#end + samples.length > this.#samples.length) {
      const waiting = this.#samples.subarray(this.#start, this.#end);
      const needed = 2 * (waiting.length + samples.length);
      if (needed > this.#samples.length) this.#samples = new Float32Array(needed);
      this.#samples.set(waiting);
      this.#start = 0;
      this.#end = waiting.length;
    }
    this.#samples.set(samples, this.#end);
    this.#end += samples.length;
  }

  /** Moves as many whole frames as fit into `block`, and returns how many. */
  shift(block: Float32Array, channels: number): number {
    const frames = Math.min(capacity(block, channels), Math.floor(this.length / channels));
    block.set(this.#samples.subarray(this.#start, this.#start + frames * channels));
    this.#start += frames * channels;
    return frames;
  }
}

/** Gives the next samples, or `undefined` at the end. `wanted` is a hint: the frames that the reader still lacks. */
export type Supplier = (wanted: number) => Promise<ArrayLike<number> | undefined>;

/** A stream over samples that arrive in pieces of any size. It asks for no more than its reader waits for. */
export function fedStream(
  { sampleRate, channels, frames }: StreamFormat & { frames?: number | undefined },
  supply: Supplier,
  release?: () => void,
): AudioStream {
  let queue = new SampleQueue();
  let ended = false;
  let closed = false;
  let wake = (): void => {};
  // One promise per piece, not a race against a lasting one, which would keep every piece's handlers for ever.
  const nextPiece = (wanted: number) =>
    new Promise<ArrayLike<number> | undefined>((resolve, reject) => {
      wake = () => resolve(undefined);
      supply(wanted).then(resolve, reject);
    });
  return {
    sampleRate,
    channels,
    frames,
    async ready(wanted) {
      while (!ended && queue.length < wanted * channels) {
        const samples = await nextPiece(Math.ceil(wanted - queue.length / channels));
        if (samples) queue.push(samples);
        else ended = true;
      }
    },
    read(block) {
      if (!ended && queue.length < capacity(block, channels) * channels) {
        throw new Error("this stream is fed from outside: await its ready(frames) before each read");
      }
      return queue.shift(block, channels);
    },
    close() {
      if (closed) return;
      closed = ended = true;
      queue = new SampleQueue();
      wake();
      release?.();
    },
  };
}

/** Single samples, or blocks of them. */
export type Samples = Iterable<number | ArrayLike<number>> | AsyncIterable<number | ArrayLike<number>>;

/** A stream of unknown length over the interleaved samples of an iterable. */
export function iterableStream(samples: Samples, format: StreamFormat): AudioStream {
  const asBlock = (value: number | ArrayLike<number>) => (typeof value === "number" ? [value] : value);
  if (Symbol.asyncIterator in samples) {
    const iterator = samples[Symbol.asyncIterator]();
    const supply = async () => {
      const next = await iterator.next();
      return next.done ? undefined : asBlock(next.value);
    };
    return fedStream(format, supply, () => void iterator.return?.().catch(() => {}));
  }
  const iterator = samples[Symbol.iterator]();
  const queue = new SampleQueue();
  let ended = false;
  return {
    ...format,
    frames: undefined,
    read(block) {
      while (!ended && queue.length < block.length) {
        const next = iterator.next();
        if (next.done) ended = true;
        else queue.push(asBlock(next.value));
      }
      return queue.shift(block, format.channels);
    },
    close() {
      ended = true;
      iterator.return?.();
    },
  };
}
