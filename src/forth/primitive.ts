import type { Machine } from "./machine.ts";

/** What the entry cell of a word that is written in Forth holds. */
export const DOCOLON = 0x0d0c0104;

/** The instructions that move through code or reach the return stack or the memory. */
export type Flow = "lit" | "branch" | "0branch" | "ret" | "call" | "jump" | ">r" | "r>" | "@" | "!";

/** What a built-in word does, in a form that both the interpreter and the compiler of hot code can use. */
export type Action =
  | { kind: "flow"; flow: Flow }
  /** Takes cells, and pushes those at these positions among them. */
  | { kind: "shuffle"; takes: number; order: readonly number[] }
  /** Takes one or two cells, and pushes one. With `divides`, the second must not be 0. */
  | { kind: "calculate"; takes: number; calculate: (a: number, b: number) => number; divides: boolean }
  | { kind: "native"; run: (machine: Machine) => void };

export interface Primitive {
  readonly name: string;
  readonly action: Action;
  readonly isImmediate: boolean;
}

type Natives = Record<string, (machine: Machine) => void>;

export const natives = (words: Natives, isImmediate = false): Primitive[] =>
  Object.entries(words).map(([name, run]) => ({ name, action: { kind: "native", run }, isImmediate }));

/** Words that run even while compiling. */
export const immediates = (words: Natives): Primitive[] => natives(words, true);

/** Whether the cell after an instruction belongs to it. */
export const hasOperand = (primitive: Primitive | undefined): boolean =>
  primitive?.name === "lit" || primitive?.name === "branch" || primitive?.name === "0branch";
