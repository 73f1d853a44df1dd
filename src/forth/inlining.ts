import { bodyOf, entryOf, type Word } from "./dictionary.ts";
import type { Machine } from "./machine.ts";
import { DOCOLON, hasOperand, type Primitive } from "./primitive.ts";

const LONGEST_INLINED = 3;

/** These do the same wherever they stand. The rest of the flow words, and two that print, would notice the missing call. */
function isMovable({ name, action }: Primitive): boolean {
  return action.kind === "flow" ? ["lit", "@", "!"].includes(name) : name !== ".r" && name !== ".vm";
}

/** The number of cells before a word's `ret`, if they can stand in for a call to it. */
function inlinedLength(machine: Machine, word: Word): number | undefined {
  const { cells, here } = machine.memory;
  const body = bodyOf(word);
  if (cells[entryOf(word)] !== DOCOLON) return undefined;
  for (let length = 0; length <= LONGEST_INLINED && body + length < here; ) {
    const primitive = machine.primitiveAt(cells[body + length]!);
    if (primitive?.name === "ret") return length;
    if (!primitive || !isMovable(primitive)) break;
    length += hasOperand(primitive) ? 2 : 1;
  }
  return undefined;
}

/** Appends the body of a short word in place of a call to it. False if the word is not fit for that. */
export function appendInlined(machine: Machine, word: Word): boolean {
  const { memory } = machine;
  const length = inlinedLength(machine, word);
  // After `lit`, as in `lit name`, the word is an operand and must stay one cell.
  const isOperand = hasOperand(machine.primitiveAt(memory.cells[memory.here - 1]!));
  if (length === undefined || isOperand) return false;
  for (let cell = 0; cell < length; cell++) memory.appendCopy(bodyOf(word) + cell, machine.input.place);
  return true;
}
