import { secondsToFrames } from "../quantities.ts";
import { fadeOut } from "../shaping.ts";
import type { AudioStream } from "../stream.ts";
import type { AudioWriter } from "./writer.ts";

export interface Pacing {
  blockSeconds: number;
  leadSeconds: number;
  fadeSeconds: number;
  signal?: AbortSignal | undefined;
  onProgress?: ((seconds: number) => void) | undefined;
}

/** Waits for a promise or a time, whichever is given and comes first, unless aborted. True if the promise resolved. */
function waitFor(promise: Promise<void> | undefined, seconds?: number, signal?: AbortSignal): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const finish = (settle: () => void) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", giveUp);
      settle();
    };
    const giveUp = () => finish(() => resolve(false));
    const timer = seconds === undefined ? undefined : setTimeout(giveUp, Math.ceil(1000 * seconds));
    promise?.then(
      () => finish(() => resolve(true)),
      (error) => finish(() => reject(error)),
    );
    if (signal?.aborted) giveUp();
    else signal?.addEventListener("abort", giveUp);
  });
}

/** Moves a stream to a writer in real time, keeping the lead ahead of what is heard. */
export class Pump {
  readonly #writer: AudioWriter;
  readonly #pacing: Pacing;
  #written = 0;
  /** For a writer that cannot tell: when, by the clock, it will have played all that it was given. */
  #emptyAt = 0;
  #waiting: Promise<void> | undefined;

  constructor(writer: AudioWriter, pacing: Pacing) {
    this.#writer = writer;
    this.#pacing = pacing;
  }

  /** Resolves when all is written, or on abort. */
  async copy(stream: AudioStream): Promise<void> {
    const { blockSeconds, leadSeconds, signal } = this.#pacing;
    const block = this.#allocate(blockSeconds);
    // The whole lead is read before any is written, so that a source which starts slowly leaves no gap.
    for (let next = this.#written === 0 ? this.#allocate(leadSeconds) : block; !signal?.aborted; next = block) {
      const wanted = next.length / this.#writer.channels;
      this.#waiting = stream.ready?.(wanted);
      if (this.#waiting && !(await waitFor(this.#waiting, undefined, signal))) return;
      if ((await this.#transfer(stream, next)) < wanted) return;
      await this.#waitUntilQueued(leadSeconds - blockSeconds, signal);
    }
  }

  /** Resolves when all has been heard. An abort, before or meanwhile, fades `stream` out. */
  async finish(stream: AudioStream): Promise<void> {
    const { signal, fadeSeconds } = this.#pacing;
    await this.#waitUntilQueued(0, signal);
    if (signal?.aborted) {
      if (this.#written === 0) return;
      if (fadeSeconds === 0) return this.#writer.reset();
      await this.#fade(stream);
      await this.#waitUntilQueued(0);
    }
    await this.#writer.drain?.();
  }

  async #fade(stream: AudioStream): Promise<void> {
    const { fadeSeconds } = this.#pacing;
    const tail = this.#allocate(fadeSeconds);
    // A source that has stalled must not hold up the stop.
    const arriving = this.#waiting?.then(() => stream.ready?.(tail.length / this.#writer.channels));
    if (!arriving || (await waitFor(arriving, fadeSeconds))) {
      await this.#transfer(this.#writer.fadeOut ? stream : fadeOut(stream, fadeSeconds), tail);
    }
    this.#writer.fadeOut?.(fadeSeconds);
  }

  #allocate(seconds: number): Float32Array {
    return new Float32Array(Math.max(1, secondsToFrames(seconds, this.#writer.sampleRate)) * this.#writer.channels);
  }

  async #transfer(stream: AudioStream, block: Float32Array): Promise<number> {
    const { sampleRate, channels } = this.#writer;
    const frames = stream.read(block);
    if (frames === 0) return 0;
    this.#written += frames;
    this.#emptyAt = Math.max(this.#emptyAt, performance.now() / 1000) + frames / sampleRate;
    await this.#writer.write(block.subarray(0, frames * channels));
    return frames;
  }

  #queuedSeconds(): number {
    const { queuedFrames, sampleRate } = this.#writer;
    return queuedFrames === undefined
      ? Math.max(0, this.#emptyAt - performance.now() / 1000)
      : queuedFrames / sampleRate;
  }

  /** Always takes a turn of the event loop, so that even a source too slow for real time can be aborted. */
  async #waitUntilQueued(seconds: number, signal?: AbortSignal): Promise<void> {
    const { blockSeconds, onProgress } = this.#pacing;
    do {
      await waitFor(undefined, Math.max(0, Math.min(this.#queuedSeconds() - seconds, blockSeconds)), signal);
      if (this.#pacing.signal?.aborted) continue;
      onProgress?.(Math.max(0, this.#written / this.#writer.sampleRate - this.#queuedSeconds()));
    } while (this.#queuedSeconds() > seconds && !signal?.aborted);
  }
}
