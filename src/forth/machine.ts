import { XORSHIFT_SEED } from "../modular/xorshift-seed.ts";
import { bodyOf, Dictionary, entryOf, type Word } from "./dictionary.ts";
import { Fault, type Place } from "./errors.ts";
import { Heap } from "./heap.ts";
import type { Input } from "./input.ts";
import { LONGEST_STRING, NATIVE_STEPS } from "./limits.ts";
import { Memory } from "./memory.ts";
import { cellOf, floatOf } from "./numbers.ts";
import { DOCOLON, type Primitive } from "./primitive.ts";
import { Task } from "./task.ts";

/** A word between its `:` and its `;`. */
export interface Definition {
  word: Word;
  place: Place | undefined;
  /** Of the data stack when it began. */
  depth: number;
  /** The addresses that control words have left on the stack, and which word left each. */
  marks: Map<number, string>;
}

/** All the state of a Forth, and what its words are written with. */
export class Machine {
  readonly memory: Memory = new Memory();
  readonly dictionary: Dictionary = new Dictionary();
  readonly heap: Heap = new Heap();
  /** By entry address. */
  readonly primitives: (Primitive | undefined)[] = [];
  /** The task that interprets text. */
  readonly foreground: Task = new Task();
  readonly tasks: Set<Task> = new Set([this.foreground]);
  /** The one that is running. */
  task: Task = this.foreground;
  isCompiling = false;
  definition: Definition | undefined;
  output: (text: string) => void;
  readonly #entries = new Map<string, number>();
  readonly #random = Uint32Array.from(XORSHIFT_SEED);
  #seeds = 0;

  constructor(output: (text: string) => void) {
    this.output = output;
  }

  push(cell: number): void {
    this.task.push(cell);
  }

  pop(): number {
    return this.task.pop();
  }

  pushFloat(value: number): void {
    this.task.push(cellOf(value));
  }

  popFloat(): number {
    const cell = this.task.pop();
    if (this.heap.get(cell) !== undefined) throw this.wrongType("a float", cell);
    return floatOf(cell);
  }

  pushString(text: string): void {
    if (text.length > LONGEST_STRING)
      throw new Fault("out of memory", `a string can have ${LONGEST_STRING} characters`);
    this.task.push(this.heap.add(text));
  }

  popString(): string {
    const cell = this.task.pop();
    const value = this.heap.get(cell);
    if (typeof value !== "string") throw this.wrongType("a string", cell);
    this.spend(value.length);
    return value;
  }

  wrongType(wanted: string, cell: number): Fault {
    return new Fault("wrong type", `it needs ${wanted}, not ${this.heap.describe(cell)}`);
  }

  print(text: string): void {
    this.spend(NATIVE_STEPS * text.length);
    this.output(text);
  }

  /** Counts work beyond a word's usual steps, so that a loop of slow words pauses as often as any other. */
  spend(steps: number): void {
    this.task.fuel -= steps;
  }

  /** The next draw of xorshift128, unsigned. */
  random(): number {
    const state = this.#random;
    const mixed = state[0]! ^ (state[0]! << 11);
    const newest = state[3]!;
    state.copyWithin(0, 1);
    state[3] = newest ^ (newest >>> 19) ^ mixed ^ (mixed >>> 8);
    return state[3];
  }

  /** A seed for a source of noise. Taking one leaves the draws of `random` as they are. */
  nextSeed(): number {
    return this.#seeds++;
  }

  get input(): Input {
    if (this.task.input) return this.task.input;
    throw new Fault("missing name", "there is no text to read while the sound is made");
  }

  readName(): string {
    const name = this.input.token();
    if (name === undefined) throw new Fault("missing name", "a name must follow");
    return name;
  }

  readWord(): Word {
    const name = this.readName();
    const word = this.dictionary.find(name);
    if (!word) throw new Fault("unknown word", name);
    return word;
  }

  append(...cells: number[]): void {
    for (const cell of cells) this.memory.append(cell, this.task.input?.place);
  }

  /** The entry address of a built-in word, whatever its name has come to mean. */
  entry(name: string): number {
    return this.#entries.get(name)!;
  }

  primitiveAt(entry: number): Primitive | undefined {
    return entry >= 0 && entry < this.primitives.length ? this.primitives[entry] : undefined;
  }

  /** Adds a word with the start of its body. If the memory runs out, it has no name. */
  addWord(name: string, body: readonly number[] = [], opcode: number = DOCOLON): Word {
    const header = this.memory.here;
    this.append(this.dictionary.latest?.header ?? 0, opcode, ...body);
    return this.dictionary.add(name, header);
  }

  addConstant(name: string, cell: number): Word {
    return this.addWord(name, [this.entry("lit"), cell, this.entry("ret")]);
  }

  addPrimitives(primitives: readonly Primitive[]): void {
    for (const primitive of primitives) {
      const word = this.addWord(primitive.name, [], this.#entries.size + 1);
      word.isImmediate = primitive.isImmediate;
      this.#entries.set(primitive.name, entryOf(word));
      while (this.primitives.length < bodyOf(word)) this.primitives.push(undefined);
      this.primitives[entryOf(word)] = primitive;
      // With a body of its own it can be given to `call`, as any word can.
      this.append(entryOf(word), this.entry("ret"));
    }
  }

  collectGarbage(): void {
    const { cells, here, highWater } = this.memory;
    const stacks = [...this.tasks].flatMap((task) => [
      task.data.subarray(0, task.depth),
      task.returns.subarray(0, task.returnDepth),
    ]);
    // What lies between is forgotten words.
    this.spend(this.heap.collect([cells.subarray(0, here), cells.subarray(highWater), ...stacks]));
  }

  /** Remembers what running a word can change, but for the stacks, and returns what restores it. */
  save(): () => void {
    this.collectGarbage();
    const { memory, dictionary, isCompiling } = this;
    const { here, codeVersion } = memory;
    const { latest } = dictionary;
    const seeds = this.#seeds;
    const [cells, random, restoreHeap] = [memory.cells.slice(), this.#random.slice(), this.heap.save()];
    return () => {
      memory.cells.set(cells);
      memory.here = here;
      if (memory.codeVersion !== codeVersion) memory.codeVersion++;
      dictionary.latest = latest;
      this.isCompiling = isCompiling;
      this.#random.set(random);
      this.#seeds = seeds;
      restoreHeap();
    };
  }
}
