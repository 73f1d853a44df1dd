import { CELL, SILENCE } from "../../signal/memory-map.ts";
import { Program } from "../../signal/program.ts";
import type { SharedStage } from "../../signal/shared-stages.ts";
import { CHUNK_FRAMES } from "./ledger.ts";

/** A chunk of one mix, with room for a vector that overruns. */
export const CHANNEL_BYTES: number = 4 * CHUNK_FRAMES + 64;

/** A stage's spare memory has one chunk of each input, and then a ring of `slots` chunks of all its outputs. */
export const spareBytes = (inputs: number, outputs: number, slots: number): number =>
  CHANNEL_BYTES * (inputs + slots * outputs);

const slotAddress = ({ spare, inputCells, outputCells }: SharedStage, slot: number): number =>
  spare + spareBytes(inputCells.length, outputCells.length, slot);

/** One thread's handle on a stage. It takes its inputs from the stage before, and leaves its outputs for the next. */
export class StageProgram extends Program {
  /** Frames since the start of the chunk. */
  protected offset = 0;
  readonly #stage: SharedStage;
  readonly #before: SharedStage | undefined;
  readonly #words: Int32Array;
  #outputs = 0;

  constructor(stages: readonly SharedStage[], index: number) {
    const { module, memory, directory } = stages[index]!;
    const runtime = new WebAssembly.Instance(module, { shared: { memory } }).exports;
    super({ bytes: new Uint8Array(), directory, runtime });
    this.#stage = stages[index]!;
    this.#before = stages[index - 1];
    this.#words = new Int32Array(memory.buffer);
  }

  /** Fetches the inputs from a slot of the stage before, and turns the outputs to the same slot of this one. */
  beginChunk(slot: number): void {
    const before = this.#before;
    if (before) {
      const words = (CHANNEL_BYTES / 4) * before.outputCells.length;
      this.#words.set(new Int32Array(before.memory.buffer, slotAddress(before, slot), words), this.#stage.spare / 4);
    }
    this.#outputs = slotAddress(this.#stage, slot);
    this.offset = 0;
  }

  override step(frames: number): number {
    const words = this.#words;
    const { inputCells, outputCells, spare } = this.#stage;
    const [inputs, outputs] = [spare + 4 * this.offset, this.#outputs + 4 * this.offset];
    for (let at = 0; at < inputCells.length; at++)
      words[(inputCells[at]! + CELL.current) / 4] = inputs + at * CHANNEL_BYTES;
    for (let at = 0; at < outputCells.length; at++)
      words[(outputCells[at]! + CELL.buffer) / 4] = outputs + at * CHANNEL_BYTES;
    const finite = super.step(frames);
    for (let at = 0; at < outputCells.length; at++) {
      // A mix of nothing writes nothing.
      const start = (outputs + at * CHANNEL_BYTES) / 4;
      if (words[(outputCells[at]! + CELL.current) / 4] === SILENCE) words.fill(0, start, start + frames);
    }
    this.offset += frames;
    return finite;
  }
}
