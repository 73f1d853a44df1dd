import type { RunSpan } from "../../signal/emit/span.ts";
import { Program } from "../../signal/program.ts";
import type { SharedStage } from "../../signal/shared-stages.ts";
import { CHUNK_FRAMES } from "./ledger.ts";

/** A chunk of one channel, with room for a vector that overruns. */
export const CHANNEL_BYTES: number = 4 * CHUNK_FRAMES + 64;

/** A stage's spare memory has one chunk of each channel that comes in, and then a ring of `slots` chunks of all that go out. */
export const spareBytes = (inputs: number, outputs: number, slots: number): number =>
  CHANNEL_BYTES * (inputs + slots * outputs);

export const slotAddress = ({ spare, inputs, outputs }: SharedStage, slot: number): number =>
  spare + spareBytes(inputs, outputs, slot);

/** `set` would copy shared memory a word at a time. */
export const bytesOf = ({ memory }: SharedStage): Buffer => Buffer.from(memory.buffer);

/** One thread's handle on a stage. It takes its inputs from the stage before, and leaves its outputs in its ring. */
export class StageProgram extends Program {
  readonly #stage: SharedStage;
  readonly #before: SharedStage | undefined;
  readonly #words: Int32Array;
  readonly #runSpan: RunSpan;

  constructor(stages: readonly SharedStage[], index: number) {
    const { module, memory, directory } = stages[index]!;
    const runtime = new WebAssembly.Instance(module, { shared: { memory } }).exports;
    super({ bytes: new Uint8Array(), directory, runtime });
    this.#stage = stages[index]!;
    this.#before = stages[index - 1];
    this.#words = new Int32Array(memory.buffer);
    this.#runSpan = runtime.runSpan as RunSpan;
  }

  /** Fetches the inputs from a slot of the stage before, and turns the outputs to the same slot of this one. */
  beginChunk(slot: number): void {
    const stage = this.#stage;
    if (this.#before) {
      const start = slotAddress(this.#before, slot);
      bytesOf(this.#before).copy(bytesOf(stage), stage.spare, start, start + CHANNEL_BYTES * stage.inputs);
    }
    for (const { cursor, channel } of stage.ports) {
      const start = channel < stage.inputs ? stage.spare : stage.spare + spareBytes(0, stage.outputs, slot);
      this.#words[cursor / 4] = start + CHANNEL_BYTES * channel;
    }
  }

  /** Runs that many more frames of the chunk. Returns false if the audio may have a NaN or an infinity. */
  run(frames: number): boolean {
    return this.#runSpan(frames, this.#stage.portRecords.start, this.#stage.portRecords.end) === 0;
  }
}
