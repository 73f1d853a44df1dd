import { Fault } from "./errors.ts";
import { NATIVE_STEPS, STACK_CELLS } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { checkAddress } from "./memory.ts";
import { type Action, DOCOLON, type Flow, type Primitive } from "./primitive.ts";
import { HALT, type Task } from "./task.ts";

function checkTarget(address: number): number {
  if (address === HALT) throw new Fault("bad address", "there is no code at 0");
  return checkAddress(address);
}

function operand({ memory }: Machine, task: Task): number {
  if (task.next === HALT) throw new Fault("misplaced word", "it works only inside a definition");
  return memory.fetch(task.next);
}

function follow(machine: Machine, task: Task, flow: Flow): void {
  switch (flow) {
    case "lit":
      task.push(operand(machine, task));
      task.next++;
      break;
    case "branch":
      task.next = checkTarget(task.next + operand(machine, task));
      break;
    case "0branch": {
      const offset = operand(machine, task);
      task.next = task.pop() === 0 ? checkTarget(task.next + offset) : task.next + 1;
      break;
    }
    case "ret":
      if (task.next === HALT) throw new Fault("misplaced word", "it works only inside a definition");
      task.next = checkAddress(task.popReturn());
      break;
    case "call":
    case "jump": {
      const target = checkTarget(task.pop());
      if (flow === "call" || task.next === HALT) task.pushReturn(task.next);
      task.next = target;
      break;
    }
    case ">r":
      task.pushReturn(task.pop());
      break;
    case "r>":
      task.push(task.popReturn());
      break;
    case "@":
      task.push(machine.memory.fetch(task.pop()));
      break;
    case "!":
      machine.memory.store(task.pop(), task.pop());
  }
}

function shuffle(task: Task, takes: number, order: readonly number[]): void {
  const { data } = task;
  const base = task.depth - takes;
  if (base < 0) throw new Fault("DS underflow");
  if (base + order.length > STACK_CELLS) throw new Fault("DS overflow", `the stack holds ${STACK_CELLS} cells`);
  const taken = [data[base]!, data[base + 1]!, data[base + 2]!, data[base + 3]!];
  for (let index = 0; index < order.length; index++) data[base + index] = taken[order[index]!]!;
  task.depth = base + order.length;
}

function perform(machine: Machine, task: Task, action: Action): void {
  if (action.kind === "flow") follow(machine, task, action.flow);
  else if (action.kind === "shuffle") shuffle(task, action.takes, action.order);
  else if (action.kind === "calculate") {
    const b = action.takes === 2 ? task.pop() : 0;
    const a = task.pop();
    if (action.divides && b === 0) throw new Fault("division by zero");
    task.push(action.calculate(a, b));
  } else {
    task.fuel -= NATIVE_STEPS;
    action.run(machine);
    if (!machine.heap.isDue) return;
    machine.collectGarbage();
    machine.heap.checkRoom();
  }
}

/** Runs a built-in word. One that fails leaves its operands on the stack. */
export function runPrimitive(machine: Machine, task: Task, primitive: Primitive): void {
  const { depth } = task;
  try {
    perform(machine, task, primitive.action);
  } catch (error) {
    task.depth = depth;
    if (error instanceof Fault) error.word ??= primitive.name;
    throw error;
  }
}

/** Runs a built-in word, or enters one that is written in Forth. */
export function execute(machine: Machine, task: Task, entry: number): void {
  const primitive = machine.primitiveAt(entry);
  task.fuel--;
  if (primitive) runPrimitive(machine, task, primitive);
  else if (machine.memory.cells[entry] === DOCOLON) {
    task.pushReturn(task.next);
    task.next = entry + 1;
  } else throw new Fault("bad address", `the cell at ${task.next - 1} is not code`);
}
