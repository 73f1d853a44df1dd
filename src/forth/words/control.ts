import { bodyOf } from "../dictionary.ts";
import { Fault } from "../errors.ts";
import type { Machine } from "../machine.ts";
import { immediates, type Primitive } from "../primitive.ts";

export function checkCompiling(machine: Machine): void {
  if (!machine.isCompiling) throw new Fault("misplaced word", "it works only inside a definition");
}

const currentBody = ({ definition, dictionary }: Machine): number => bodyOf(definition?.word ?? dictionary.latest);

function pushMark(machine: Machine, address: number, word: string): void {
  machine.push(address);
  machine.definition?.marks.set(address, word);
}

/** Pops an address in the word being defined. Programs may have put it there with control words of their own. */
function popMark(machine: Machine, opener: string, fits: (address: number) => boolean): number {
  checkCompiling(machine);
  const address = machine.task.depth > 0 ? machine.pop() : 0;
  const isInside = address >= currentBody(machine) && address <= machine.memory.here;
  if (!isInside || !fits(address)) throw new Fault("misplaced word", `there is no open ${opener} for it`);
  return address;
}

function popOffsetCell(machine: Machine, opener: string): number {
  const branches = [machine.entry("branch"), machine.entry("0branch")];
  const { cells, here } = machine.memory;
  return popMark(machine, opener, (address) => address < here && branches.includes(cells[address - 1]!));
}

const popLoopStart = (machine: Machine): number =>
  popMark(machine, "begin", (address) => (machine.definition?.marks.get(address) ?? "begin") === "begin");

function branchForward(machine: Machine, branch: string, word: string): void {
  checkCompiling(machine);
  machine.append(machine.entry(branch), 0);
  pushMark(machine, machine.memory.here - 1, word);
}

function branchBack(machine: Machine, branch: string, target: number): void {
  machine.append(machine.entry(branch), target - machine.memory.here - 1);
}

function resolve({ memory }: Machine, offsetCell: number): void {
  memory.store(offsetCell, memory.here - offsetCell);
}

export const controlWords = (): Primitive[] =>
  immediates({
    if: (machine) => branchForward(machine, "0branch", "if"),
    else(machine) {
      const offsetCell = popOffsetCell(machine, "if");
      branchForward(machine, "branch", "else");
      resolve(machine, offsetCell);
    },
    // biome-ignore lint/suspicious/noThenProperty: it is the Forth word, and this object is never awaited.
    then: (machine) => resolve(machine, popOffsetCell(machine, "if")),
    begin(machine) {
      checkCompiling(machine);
      pushMark(machine, machine.memory.here, "begin");
    },
    until: (machine) => branchBack(machine, "0branch", popLoopStart(machine)),
    again: (machine) => branchBack(machine, "branch", popLoopStart(machine)),
    while: (machine) => branchForward(machine, "0branch", "while"),
    repeat(machine) {
      const offsetCell = popOffsetCell(machine, "while");
      branchBack(machine, "branch", popLoopStart(machine));
      resolve(machine, offsetCell);
    },
    "tail-recur"(machine) {
      checkCompiling(machine);
      branchBack(machine, "branch", currentBody(machine));
    },
  });
