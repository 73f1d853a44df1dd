import { bodyOf, entryOf, type Word } from "../dictionary.ts";
import type { Machine } from "../machine.ts";
import { formatFloat, formatHex, hexDigits } from "../numbers.ts";
import { DOCOLON, hasOperand, natives, type Primitive } from "../primitive.ts";

/** A dump shows this many cells, and more only as far as they are used. */
const FEWEST_DUMPED = 2048;
const CELLS_PER_LINE = 8;

const printLines = (machine: Machine, lines: string[]): void => machine.print(`${lines.join("\n")}\n`);

function printStack(machine: Machine, cells: Int32Array): void {
  const lines = Array.from(cells, (cell, index) => `<${index}> ${cell} ${formatFloat(cell)}`);
  printLines(machine, [...lines.reverse(), "--"]);
}

function describeMachine(machine: Machine): string {
  const { task, memory, dictionary, isCompiling } = machine;
  const fields = {
    dsp: task.depth,
    rsp: task.returnDepth,
    ip: formatHex(machine.entry(".vm"), 4),
    np: formatHex(task.next, 4),
    latest: formatHex(dictionary.latest.header, 4),
    here: formatHex(memory.here, 4),
    mode: Number(isCompiling),
    err: 0,
  };
  return Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}`)
    .join(", ");
}

function describeWord({ memory }: Machine, word: Word): string {
  const links = `op: ${formatHex(memory.cells[entryOf(word)]!)} next: ${hexDigits(word.previous?.header ?? 0, 4)}`;
  return `addr: ${hexDigits(word.header, 4)} ${word.name.padEnd(16)} ${links}`;
}

function dumpMemory({ memory: { cells, here } }: Machine): string[] {
  const end = Math.max(FEWEST_DUMPED, here, cells.findLastIndex((cell) => cell !== 0) + 1);
  return Array.from({ length: Math.ceil(end / CELLS_PER_LINE) }, (_, line) => {
    const start = line * CELLS_PER_LINE;
    const row = Array.from(cells.subarray(start, start + CELLS_PER_LINE), (cell) => `${hexDigits(cell)} `);
    return `${hexDigits(start, 4)}: ${row.join("")}`;
  });
}

/** The listing ends at the first `ret` that no branch leads past. */
function disassemble(machine: Machine, word: Word): string[] {
  const { cells, here } = machine.memory;
  const line = (address: number, text: string): string =>
    `${formatHex(address)} :${formatHex(cells[address]!)} ${text}`;
  if (cells[entryOf(word)] !== DOCOLON) return [line(entryOf(word), `${word.name} (built in)`)];
  const lines = [line(entryOf(word), "docolon")];
  for (let address = bodyOf(word), furthest = 0; address < here; address++) {
    const primitive = machine.primitiveAt(cells[address]!);
    const name = machine.dictionary.at(cells[address]! - 1)?.name ?? "?";
    if (hasOperand(primitive)) {
      const operand = cells[address + 1] ?? 0;
      const target = name === "lit" ? undefined : address + 1 + operand;
      furthest = Math.max(furthest, target ?? 0);
      lines.push(
        line(address++, `${name} ${formatHex(operand)} ${target === undefined ? "" : `(${formatHex(target)} )`}`),
      );
    } else lines.push(line(address, name));
    if (primitive?.name === "ret" && address >= furthest) break;
  }
  return lines;
}

export const inspectionWords = (): Primitive[] =>
  natives({
    ".s": (machine) => printStack(machine, machine.task.data.subarray(0, machine.task.depth)),
    ".r": (machine) => printStack(machine, machine.task.returns.subarray(0, machine.task.returnDepth)),
    ".vm": (machine) => printLines(machine, [describeMachine(machine)]),
    ".words": (machine) =>
      printLines(
        machine,
        Array.from(machine.dictionary.chain(), (word) => describeWord(machine, word)),
      ),
    ".mem": (machine) => printLines(machine, dumpMemory(machine)),
    "see>": (machine) => printLines(machine, disassemble(machine, machine.readWord())),
  });
