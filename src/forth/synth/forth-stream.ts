import { checkedFrames, checkWhole } from "../../audio/quantities.ts";
import { type AudioStream, capacity } from "../../audio/stream.ts";
import { Processor } from "../../modular/processor.ts";
import type { Word } from "../dictionary.ts";
import { Fault, ForthError } from "../errors.ts";
import type { Forth, Observer } from "../forth.ts";
import { BLOCK_FRAMES, SAMPLE_RATE } from "./buffers.ts";
import { UpdateCaller } from "./update-caller.ts";

export interface ForthStreamOptions {
  /** Endless by default. */
  seconds?: number | undefined;
  /** 1 or 2. By default 2 if `update` leaves a stereo pair at first, else 1. */
  channels?: number | undefined;
  /**
   * With this the stream never throws a `ForthError`. It is silent while there is no `update`, and when one fails, the
   * last that worked plays on.
   */
  onError?: ((error: ForthError) => void) | undefined;
}

const BLOCK_SAMPLES = 2 * BLOCK_FRAMES;
const FADE_BLOCKS = Processor.REWINDABLE_FRAMES / BLOCK_FRAMES;

/** What would have been heard from the block `start` on, had nothing changed. */
interface Tail {
  start: number;
  samples: Float32Array;
}

/**
 * The sound of a machine's `update`, which is called for each 32 frames. Text can be run between reads: the stream
 * crossfades from what it would have played to what it now plays, so no change clicks.
 */
export class ForthStream implements AudioStream {
  readonly sampleRate: number = SAMPLE_RATE;
  readonly channels: number;
  readonly frames: number;
  readonly #onError: ForthStreamOptions["onError"];
  /** Interleaved stereo. */
  readonly #block = new Float32Array(BLOCK_SAMPLES);
  readonly #last = new Float32Array(2);
  readonly #observer: Observer = {
    beforeChange: () => this.#captureTail(),
    afterText: () => {
      this.#failed = undefined;
    },
  };
  #caller: UpdateCaller;
  #position = 0;
  #blocks = 0;
  #tail: Tail | undefined;
  /** The `update` that gave the last block, and the one not to try again before more text has run. */
  #working: Word | undefined;
  #failed: Word | undefined;
  #reported: { update: Word; message: string } | undefined;

  constructor(forth: Forth, { seconds = Infinity, channels, onError }: ForthStreamOptions = {}) {
    this.frames = seconds === Infinity ? seconds : checkedFrames("seconds", seconds, SAMPLE_RATE);
    this.#onError = onError;
    this.#caller = new UpdateCaller(forth, 0);
    if (!onError) this.#requireUpdate();
    this.channels = checkWhole("channels", channels ?? this.#findChannels(), 1, 2);
    forth.observers.add(this.#observer);
  }

  /** Crossfades to another machine. Its `update` is given times from 0. */
  switchTo(forth: Forth): void {
    this.#captureTail();
    this.close();
    this.#caller = new UpdateCaller(forth, this.#blocks);
    this.#working = this.#failed = undefined;
    forth.observers.add(this.#observer);
  }

  read(block: Float32Array): number {
    const count = Math.min(capacity(block, this.channels), this.frames - this.#position);
    const samples = this.#block;
    for (let frame = 0; frame < count; frame++) {
      const at = 2 * (this.#position % BLOCK_FRAMES);
      if (at === 0) this.#nextBlock();
      this.#position++;
      if (this.channels === 1) block[frame] = (samples[at]! + samples[at + 1]!) / 2;
      else {
        block[2 * frame] = samples[at]!;
        block[2 * frame + 1] = samples[at + 1]!;
      }
    }
    return count;
  }

  close(): void {
    this.#caller.forth.observers.delete(this.#observer);
    this.#caller.close();
  }

  #requireUpdate(): Word {
    const { newest } = this.#caller;
    if (newest) return newest;
    throw new ForthError(new Fault("bad update", "the program must define update ( time -- buffer )"), undefined);
  }

  #findChannels(): number {
    this.#rehearse(this.#caller.newest, 1);
    return this.#caller.isStereo ? 2 : 1;
  }

  #nextBlock(): void {
    const block = this.#block;
    this.#last[0] = block[BLOCK_SAMPLES - 2]!;
    this.#last[1] = block[BLOCK_SAMPLES - 1]!;
    if (this.#onError) this.#playWhatWorks();
    else {
      this.#working = this.#requireUpdate();
      this.#caller.call(this.#working, this.#blocks, block);
    }
    this.#fade(this.#blocks++, block);
  }

  #playWhatWorks(): void {
    const { newest, forth } = this.#caller;
    const working = this.#working;
    if (newest && newest !== this.#failed && this.#attempt(newest)) return;
    if (newest) this.#failed = newest;
    if (working && working !== newest && forth.machine.dictionary.has(working) && this.#attempt(working)) return;
    this.#working = undefined;
    this.#block.fill(0);
    if (!working || this.#tail?.start === this.#blocks) return;
    // Nothing foretold this silence, so the last frame is faded out.
    const samples = new Float32Array(FADE_BLOCKS * BLOCK_SAMPLES).map((_, index) => this.#last[index % 2]!);
    this.#tail = { start: this.#blocks, samples };
  }

  #attempt(update: Word): boolean {
    try {
      this.#caller.call(update, this.#blocks, this.#block);
    } catch (error) {
      if (!(error instanceof ForthError)) throw error;
      const isNews = this.#reported?.update !== update || this.#reported.message !== error.message;
      this.#reported = { update, message: error.message };
      if (isNews) this.#onError!(error);
      return false;
    }
    this.#working = update;
    if (this.#reported?.update === update) this.#reported = undefined;
    return true;
  }

  #captureTail(): void {
    if (this.#blocks === 0 || this.#tail?.start === this.#blocks) return;
    this.#tail = { start: this.#blocks, samples: this.#rehearse(this.#working, FADE_BLOCKS) };
  }

  /** The next blocks, without moving on. From a mistake on they hold the last frame; playing will report it. */
  #rehearse(update: Word | undefined, blocks: number): Float32Array {
    const samples = new Float32Array(blocks * BLOCK_SAMPLES);
    const blockAt = (index: number): Float32Array =>
      samples.subarray(index * BLOCK_SAMPLES, (index + 1) * BLOCK_SAMPLES);
    let done = 0;
    try {
      if (update) {
        this.#caller.rehearse(() => {
          for (; done < blocks; done++) this.#caller.call(update, this.#blocks + done, blockAt(done));
        });
      }
    } catch (error) {
      if (!(error instanceof ForthError)) throw error;
      for (let at = done * BLOCK_SAMPLES; at < samples.length; at++) {
        samples[at] = at < 2 ? this.#block[BLOCK_SAMPLES - 2 + at]! : samples[at - 2]!;
      }
    }
    for (let index = 0; index < blocks; index++) this.#fade(this.#blocks + index, blockAt(index));
    return samples;
  }

  /** Mixes what is left of the tail into a block. Where the two are the same, so is the result. */
  #fade(number: number, block: Float32Array): void {
    const tail = this.#tail;
    if (!tail || number >= tail.start + FADE_BLOCKS) return;
    const first = (number - tail.start) * BLOCK_SAMPLES;
    for (let index = 0; index < BLOCK_SAMPLES; index++) {
      const weight = Math.cos((Math.PI * ((first + index) >> 1)) / tail.samples.length) ** 2;
      block[index]! += weight * (tail.samples[first + index]! - block[index]!);
    }
  }
}
