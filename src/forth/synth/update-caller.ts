import { entryOf, type Word } from "../dictionary.ts";
import { Fault, ForthError } from "../errors.ts";
import type { Forth } from "../forth.ts";
import { cellOf } from "../numbers.ts";
import { HALT, Task } from "../task.ts";
import { BLOCK_FRAMES, Block, SAMPLE_RATE, StereoPair } from "./buffers.ts";

/** The most work that one block may take: some hundredths of a second, where real time allows 0.7 ms. */
const MOST_STEPS = 10_000_000;

/** Calls a machine's `update` words, on stacks of their own. */
export class UpdateCaller {
  readonly forth: Forth;
  /** Whether the last block was a stereo pair. */
  isStereo = false;
  readonly #task = new Task();
  readonly #firstBlock: number;
  /** What the program had left on the stack when it began to play. It may keep its state there. */
  #keptDepth: number | undefined;

  /** Time counts from the block whose number is `firstBlock`. */
  constructor(forth: Forth, firstBlock: number) {
    this.forth = forth;
    this.#firstBlock = firstBlock;
    forth.machine.tasks.add(this.#task);
  }

  get newest(): Word | undefined {
    return this.forth.machine.dictionary.find("update");
  }

  /** Writes the block of this number as interleaved stereo. @throws ForthError */
  call(update: Word, block: number, output: Float32Array): void {
    const { interpreter, machine } = this.forth;
    const task = this.#task;
    this.#keptDepth ??= this.#inheritStack();
    task.depth = this.#keptDepth;
    task.returnDepth = 0;
    task.fuel = MOST_STEPS;
    try {
      task.push(cellOf(((block - this.#firstBlock) * BLOCK_FRAMES) / SAMPLE_RATE));
      interpreter.start(task, entryOf(update));
      if (!interpreter.resume(task)) {
        throw new Fault("too many steps", `update took over ${MOST_STEPS} for one block: is there an endless loop?`);
      }
      this.#takeSound(output);
    } catch (error) {
      const { places } = machine.memory;
      const place = (task.next === HALT ? undefined : places.get(task.next - 1)) ?? places.get(update.header);
      throw error instanceof Fault ? new ForthError(error, place) : error;
    }
  }

  /** Runs `work` unheard and unseen: afterwards the machine is as it was. */
  rehearse(work: () => void): void {
    const { machine } = this.forth;
    const { output, task: running } = machine;
    const [keptDepth, kept] = [this.#keptDepth, this.#task.data.slice(0, this.#keptDepth ?? 0)];
    machine.task = this.#task;
    const restore = machine.save();
    machine.output = () => {};
    try {
      work();
    } finally {
      restore();
      machine.output = output;
      machine.task = running;
      this.#keptDepth = keptDepth;
      this.#task.data.set(kept);
      this.#task.depth = kept.length;
    }
  }

  close(): void {
    this.forth.machine.tasks.delete(this.#task);
  }

  #inheritStack(): number {
    const { data, depth } = this.forth.machine.foreground;
    this.#task.data.set(data.subarray(0, depth));
    return depth;
  }

  #takeSound(output: Float32Array): void {
    const { heap } = this.forth.machine;
    const cell = this.#task.depth > 0 ? this.#task.pop() : undefined;
    const sound = cell === undefined ? undefined : heap.get(cell);
    if (!(sound instanceof Block || sound instanceof StereoPair)) {
      const found = cell === undefined ? "nothing" : heap.describe(cell);
      throw new Fault("bad update", `it must leave a buffer or a stereo pair, but left ${found}`);
    }
    this.isStereo = sound instanceof StereoPair;
    const left = sound instanceof Block ? sound.samples : sound.left;
    const right = sound instanceof Block ? sound.samples : sound.right;
    let total = 0;
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      output[2 * i] = left[i]!;
      output[2 * i + 1] = right[i]!;
      total += left[i]! + right[i]!;
    }
    if (!Number.isFinite(total)) throw new Fault("bad update", "its buffer has NaN or infinity in it");
  }
}
