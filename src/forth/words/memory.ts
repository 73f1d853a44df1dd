import { bodyOf } from "../dictionary.ts";
import { Fault } from "../errors.ts";
import type { Machine } from "../machine.ts";
import { checkAddress } from "../memory.ts";
import { natives, type Primitive } from "../primitive.ts";

/** Pops an address and a count of cells. */
function popRange(machine: Machine): [start: number, count: number] {
  const [count, start] = [machine.pop(), machine.pop()];
  if (count < 0) throw new Fault("bad address", `the count of cells is ${count}`);
  checkAddress(start);
  if (count > 0) checkAddress(start + count - 1);
  machine.spend(count);
  return [start, count];
}

/** Going back means looking through all that was inlined. */
export function moveHere(machine: Machine, address: number): void {
  if (address < machine.memory.here) machine.spend(machine.memory.highWater);
  machine.memory.moveHere(address);
}

export const memoryWords = (): Primitive[] =>
  natives({
    "here@": (machine) => machine.push(machine.memory.here),
    "here!": (machine) => moveHere(machine, machine.pop()),
    ">dict": (machine) => machine.append(machine.pop()),
    allot(machine) {
      const count = machine.pop();
      const start = machine.memory.here;
      if (count < 0) moveHere(machine, start + count);
      else machine.memory.allot(count);
      machine.push(start);
    },
    "var>"(machine) {
      const name = machine.readName();
      const address = machine.memory.here;
      machine.push(address);
      machine.append(0);
      machine.addConstant(name, address);
    },
    "val>"(machine) {
      const cell = machine.pop();
      machine.addConstant(machine.readName(), cell);
    },
    "set>"(machine) {
      const cell = machine.pop();
      const word = machine.readWord();
      const isValue = machine.memory.fetch(bodyOf(word)) === machine.entry("lit");
      if (!isValue) throw new Fault("wrong type", `${word.name} is not a value: make one with val>`);
      machine.memory.store(bodyOf(word) + 1, cell);
    },
    "ds>dict!"(machine) {
      const [start, count] = popRange(machine);
      if (count > machine.task.depth) throw new Fault("DS underflow");
      const first = machine.task.depth - count;
      for (let index = 0; index < count; index++)
        machine.memory.store(start + index, machine.task.data[first + index]!);
      machine.task.depth = first;
    },
    "dict>ds"(machine) {
      const [start, count] = popRange(machine);
      for (let index = 0; index < count; index++) machine.push(machine.memory.fetch(start + index));
    },
  });
