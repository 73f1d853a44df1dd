import { entryOf } from "./dictionary.ts";
import { Fault, ForthError } from "./errors.ts";
import { appendInlined } from "./inlining.ts";
import { Input } from "./input.ts";
import { Interpreter } from "./interpreter.ts";
import { NATIVE_STEPS } from "./limits.ts";
import { Machine } from "./machine.ts";
import { parseNumber } from "./numbers.ts";
import { natives } from "./primitive.ts";
import { controlWords } from "./words/control.ts";
import { addWipe, definingWords, dropDefinition } from "./words/defining.ts";
import { inspectionWords } from "./words/inspection.ts";
import { memoryWords } from "./words/memory.ts";
import { numberWords } from "./words/numbers.ts";
import { stackWords } from "./words/stack.ts";
import { textWords } from "./words/text.ts";

/** What a word that is written in JavaScript works with. Popping an empty stack is reported as for any other word. */
export interface WordContext {
  pop(): number;
  push(integer: number): void;
  popFloat(): number;
  pushFloat(value: number): void;
  popString(): string;
  pushString(text: string): void;
  print(text: string): void;
}

/** A set of words that a machine can be given, such as `synthWords`. */
export interface AddOn {
  readonly name: string;
  /** @internal */
  install(machine: Machine): void;
}

export interface ForthOptions {
  /** Gets what the program prints. By default that is thrown away. */
  print?: (text: string) => void;
  addOns?: readonly AddOn[];
  /** Words of your own, by name. `wipe` keeps them. */
  words?: Readonly<Record<string, (context: WordContext) => void>>;
  /** Whether calls to words of up to three cells are replaced by those cells, as by default. */
  inline?: boolean;
  /** Whether code that runs often is compiled to JavaScript, as by default. */
  compileHotCode?: boolean;
}

export interface RunOptions {
  /** The name of the text's file, for messages. */
  source?: string | undefined;
  /** The number of its first line. 1 by default. */
  line?: number | undefined;
  /** More text will follow, as in a REPL, so a definition may stay open. */
  partial?: boolean | undefined;
  /** Fails after about this much work. An instruction is a step; words such as `.` and `osc-sin` take 50 or more. */
  maxSteps?: number | undefined;
}

export interface EvaluateOptions extends RunOptions {
  /** Interrupts the program. */
  signal?: AbortSignal | undefined;
}

/** Whoever must know when text is about to change the machine, and when it has ended. */
export interface Observer {
  beforeChange(): void;
  afterText(): void;
}

/** The work between two looks at the clock. */
const SLICE_STEPS = 50_000;
/** How long `evaluate` keeps the thread at a time. */
const TURN_MILLISECONDS = 8;

/** A Forth machine. After a mistake it drops the rest of the text and any open definition, and is ready for more. */
export class Forth {
  /** @internal */
  readonly machine: Machine;
  /** @internal */
  readonly interpreter: Interpreter;
  /** @internal */
  readonly observers: Set<Observer> = new Set();
  readonly #inlines: boolean;

  constructor({ print = () => {}, addOns = [], words = {}, inline = true, compileHotCode = true }: ForthOptions = {}) {
    const machine = new Machine(print);
    this.machine = machine;
    this.interpreter = new Interpreter(machine, compileHotCode);
    this.#inlines = inline;
    const groups = [stackWords, numberWords, memoryWords, textWords, definingWords, controlWords, inspectionWords];
    for (const group of groups) machine.addPrimitives(group());
    const seal = addWipe(machine);
    machine.addPrimitives(natives(words));
    for (const addOn of addOns) addOn.install(machine);
    seal();
  }

  /** The data stack as integers, bottom first. */
  get stack(): number[] {
    const { data, depth } = this.machine.foreground;
    return Array.from(data.subarray(0, depth));
  }

  /** The names that can be used, newest first. */
  get words(): string[] {
    const visible = [...this.machine.dictionary.chain()].filter((word) => !word.isHidden);
    return [...new Set(visible.map((word) => word.name))];
  }

  /** Whether partial text has left a definition open. */
  get isDefining(): boolean {
    return this.machine.isCompiling || this.machine.definition !== undefined;
  }

  /** Forgets the definition that is open, if one is. */
  cancelDefinition(): void {
    dropDefinition(this.machine);
  }

  /** Interprets text to its end. @throws ForthError */
  run(text: string, options: RunOptions = {}): void {
    for (const _ of this.#slices(text, options));
  }

  /** As `run`, but it takes turns with the rest of the thread, so sound plays on and it can be interrupted. */
  async evaluate(text: string, options: EvaluateOptions = {}): Promise<void> {
    const slices = this.#slices(text, options, options.signal);
    for (let turnEnd = Date.now() + TURN_MILLISECONDS; !slices.next().done; ) {
      if (Date.now() < turnEnd) continue;
      await new Promise((resolve) => setTimeout(resolve));
      turnEnd = Date.now() + TURN_MILLISECONDS;
    }
  }

  *#slices(text: string, options: RunOptions, signal?: AbortSignal): Generator<void> {
    const { source, line = 1, partial = false, maxSteps = Infinity } = options;
    const task = this.machine.foreground;
    if (task.input) throw new Error("the machine is still running earlier text: await that, or interrupt it");
    const input = new Input(text, { source, line });
    task.input = input;
    try {
      const work = this.#interpret(input);
      for (let steps = 0; ; yield) {
        if (signal?.aborted) throw new Fault("interrupted");
        if (steps >= maxSteps) throw new Fault("too many steps", `the limit is ${maxSteps}`);
        for (const observer of this.observers) observer.beforeChange();
        const fuel = Math.min(SLICE_STEPS, maxSteps - steps);
        this.machine.task = task;
        task.fuel = fuel;
        if (work.next().done) break;
        steps += fuel - task.fuel;
      }
      if (!partial && this.isDefining) this.#failUnterminated();
    } catch (error) {
      this.#recover(error);
      throw error instanceof Fault ? new ForthError(error, input.place) : error;
    } finally {
      task.input = undefined;
      for (const observer of this.observers) observer.afterText();
    }
  }

  /** Pauses whenever the fuel is spent. */
  *#interpret(input: Input): Generator<void> {
    const task = this.machine.foreground;
    for (let token = input.token(); token !== undefined; token = input.token()) {
      task.fuel -= NATIVE_STEPS;
      if (this.#begin(token)) while (!this.interpreter.resume(task)) yield;
      if (task.fuel <= 0) yield;
    }
  }

  /** Compiles or pushes a token, or starts its word, which gives true. */
  #begin(token: string): boolean {
    const { machine } = this;
    const word = machine.dictionary.find(token);
    if (!word) {
      const cell = parseNumber(token);
      if (cell === undefined) throw new Fault("unknown word", token);
      if (machine.isCompiling) machine.append(machine.entry("lit"), cell);
      else machine.push(cell);
    } else if (word.isImmediate || !machine.isCompiling) {
      this.interpreter.start(machine.foreground, entryOf(word));
      return true;
    } else if (!this.#inlines || !appendInlined(machine, word)) machine.append(entryOf(word));
    return false;
  }

  #failUnterminated(): never {
    const { definition, dictionary } = this.machine;
    throw new Fault(
      "unterminated definition",
      `${(definition?.word ?? dictionary.latest).name} needs a ;`,
      definition?.place,
    );
  }

  #recover(error: unknown): void {
    const task = this.machine.foreground;
    dropDefinition(this.machine);
    task.returnDepth = 0;
    // A full stack would fail whatever came next.
    if (error instanceof Fault && error.kind === "DS overflow") task.depth = 0;
  }
}
