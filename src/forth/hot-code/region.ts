import { runPrimitive } from "../execute.ts";
import { MEMORY_CELLS, STACK_CELLS } from "../limits.ts";
import type { Machine } from "../machine.ts";
import { type Action, DOCOLON, type Flow, type Primitive } from "../primitive.ts";
import { HALT, type Task } from "../task.ts";
import { BlockWriter } from "./block-writer.ts";

/** Runs a task from where it is, for as long as that stays within the compiled code and nothing unusual happens. */
export type Region = (task: Task) => void;

/** Engines do not optimise very large functions. */
const MOST_INSTRUCTIONS = 600;

const SAVE = "task.depth = depth; task.returnDepth = returnDepth; task.next = next; task.fuel = fuel;";
const LOAD = "depth = task.depth; returnDepth = task.returnDepth; fuel = task.fuel;";

const isCodeAddress = (address: number): boolean => address > HALT && address < MEMORY_CELLS - 1;

/** Turns the code that can be reached from one address into JavaScript. Only numbers go into its text. */
class RegionWriter {
  /** The functions and primitives that the code calls, as `use0`, `use1`… */
  readonly uses: unknown[] = [];
  readonly #machine: Machine;
  /** Where blocks start. */
  readonly #starts = new Set<number>();
  #instructions = 0;
  #block = new BlockWriter();

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  cases(start: number): string {
    const cases: string[] = [];
    for (const address of this.#starts.add(start)) {
      if (this.#instructions >= MOST_INSTRUCTIONS) break;
      this.#block = new BlockWriter();
      const before = this.#instructions;
      for (let next: number | undefined = address; next !== undefined; ) next = this.#instruction(next);
      cases.push(this.#block.finish(address, this.#instructions - before));
    }
    return cases.join("\n");
  }

  /** Returns the address of the block's next instruction, or `undefined` where the block ends. */
  #instruction(address: number): number | undefined {
    const { memory } = this.#machine;
    if (!isCodeAddress(address) || this.#instructions >= MOST_INSTRUCTIONS) return this.#exit(address);
    this.#instructions++;
    const entry = this.#relyOn(address);
    const primitive = this.#machine.primitiveAt(entry);
    if (primitive) return this.#primitive(primitive, address);
    if (memory.cells[entry] !== DOCOLON) return this.#exit(address);
    this.#relyOn(entry);
    this.#pushReturn(address);
    return this.#goTo(this.#label(entry + 1));
  }

  #primitive(primitive: Primitive, address: number): number | undefined {
    const { action } = primitive;
    const block = this.#block;
    if (action.kind === "flow") return this.#flow(action.flow, address);
    if (action.kind === "native") {
      block.line(`${block.leave(this.#label(address + 1))} ${SAVE}`);
      block.line(`runPrimitive(machine, task, ${this.#use(primitive)}); ${LOAD}`);
      block.line("if (memory.codeVersion !== version) break running; continue;");
      return undefined;
    }
    if (action.kind === "calculate") this.#calculate(action, address);
    else {
      const taken = block.pop(action.takes);
      for (const position of action.order) block.push(taken[position]!);
    }
    return address + 1;
  }

  #calculate({ takes, calculate, divides }: Action & { kind: "calculate" }, address: number): void {
    const block = this.#block;
    if (divides) block.exitIf(`${block.peek(2)[1]} === 0`, address);
    block.push(block.value(`${this.#use(calculate)}(${block.pop(takes).join(", ")}) | 0`));
  }

  #flow(flow: Flow, address: number): number | undefined {
    const block = this.#block;
    const top = (): string => block.peek(1)[0]!;
    const pop = (): string => block.pop(1)[0]!;
    switch (flow) {
      case "lit":
        // It is read each time, so that `set>` need not make this code stale.
        block.push(block.value(`cells[${address + 1}]`));
        return address + 2;
      case "branch":
      case "0branch": {
        const target = address + 1 + this.#relyOn(address + 1);
        if (!isCodeAddress(target)) return this.#exit(address);
        if (flow === "branch") return this.#goTo(this.#label(target));
        return this.#goTo(`${pop()} === 0 ? ${this.#label(target)} : ${this.#label(address + 2)}`);
      }
      case "ret":
        block.exitIf(`returnDepth === 0 || returns[returnDepth - 1] >>> 0 >= ${MEMORY_CELLS}`, address);
        return this.#goTo("returns[--returnDepth]");
      case "call":
      case "jump":
        block.exitIf(`${top()} <= ${HALT} || ${top()} >= ${MEMORY_CELLS}`, address);
        if (flow === "call") this.#pushReturn(address);
        return this.#goTo(pop());
      case ">r":
        block.exitIf(`returnDepth === ${STACK_CELLS}`, address);
        block.line(`returns[returnDepth++] = ${pop()};`);
        return address + 1;
      case "r>":
        block.exitIf("returnDepth === 0", address);
        block.push(block.value("returns[--returnDepth]"));
        return address + 1;
      case "@":
        block.exitIf(`${top()} >>> 0 >= ${MEMORY_CELLS}`, address);
        block.push(block.value(`cells[${pop()}]`));
        return address + 1;
      case "!":
        block.exitIf(`${top()} >>> 0 >= ${MEMORY_CELLS} || guards[${top()}] !== 0`, address);
        block.line(`cells[${pop()}] = ${pop()};`);
        return address + 1;
    }
  }

  #pushReturn(address: number): void {
    this.#block.exitIf(`returnDepth === ${STACK_CELLS}`, address);
    this.#block.line(`returns[returnDepth++] = ${this.#label(address + 1)};`);
  }

  #goTo(next: number | string): undefined {
    this.#block.line(`${this.#block.leave(next)} continue;`);
  }

  #exit(address: number): undefined {
    this.#block.exitIf("true", address);
  }

  #label(address: number): number {
    this.#starts.add(address);
    return address;
  }

  #relyOn(address: number): number {
    this.#machine.memory.markCompiled(address);
    return this.#machine.memory.cells[address]!;
  }

  #use(value: unknown): string {
    if (!this.uses.includes(value)) this.uses.push(value);
    return `use${this.uses.indexOf(value)}`;
  }
}

export function compileRegion(machine: Machine, start: number): Region {
  const writer = new RegionWriter(machine);
  const cases = writer.cases(start);
  const source = `"use strict";
    const [${writer.uses.map((_, index) => `use${index}`).join(", ")}] = uses;
    const { memory } = machine;
    const { cells, guards, codeVersion: version } = memory;
    return (task) => {
      const { data, returns } = task;
      let { depth, returnDepth, next, fuel } = task;
      running: for (;;) {
        switch (next) {
          ${cases}
          default: break running;
        }
      }
      ${SAVE}
    };`;
  return new Function("machine", "runPrimitive", "uses", source)(machine, runPrimitive, writer.uses);
}
