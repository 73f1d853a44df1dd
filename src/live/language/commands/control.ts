import { type CommandMap, spellings } from "../dictionary.ts";
import { ListEnd, type Process } from "../process.ts";

export function branch(process: Process, test: unknown): void {
  const [yes, no] = [process.take(), process.take()];
  process.operations.push(test ? yes : no);
}

/** Takes the list that follows. Anything else is reported, and left to run unless `discards`. */
export function takeList(process: Process, command: string, discards?: boolean): unknown[] | undefined {
  const item = process.peek();
  if (discards || Array.isArray(item)) process.take();
  if (Array.isArray(item)) return item;
  process.reject(command, "a list after it", item);
  return undefined;
}

function repeat(process: Process): void {
  const count = process.popNumber("@repeat");
  const list = !Number.isNaN(count) && takeList(process, "@repeat");
  if (list) process.operations.push(new ListEnd(list, Math.ceil(count)));
}

function forever(process: Process): void {
  const list = takeList(process, "@forever");
  if (list?.length) process.operations.push(new ListEnd(list, Infinity));
  else if (list) process.reject("@forever", "something to repeat", list);
}

function execute(process: Process): void {
  const top = process.stack.at(-1);
  const isOnStack = typeof top === "string" && process.scheduler.host.find(`@${top}`);
  const name = isOnStack ? process.stack.pop() : process.take();
  if (typeof name === "string") process.operations.push(`@${name}`);
  else process.reject("@execute", "a name", name);
}

function fork(process: Process, command: string, passes: number): Process | undefined {
  const list = takeList(process, command, true);
  if (!list) return undefined;
  if (list.length > 0 || passes === 1) return process.scheduler.start(list, passes, process);
  // Such a child would only report this and end.
  const child = process.scheduler.start(list, 1, process);
  child.operations.push(() => child.reject(command, "something to repeat", list));
  return child;
}

function spawn(process: Process): void {
  const name = process.stack.pop();
  if (typeof name !== "string") {
    process.take();
    process.reject("@spawn", "a name before it", name);
    return;
  }
  const child = fork(process, "@spawn", Infinity);
  if (child) process.scheduler.christen(child, name);
}

function stop(process: Process): void {
  const { stack, scheduler } = process;
  scheduler.stop(typeof stack.at(-1) === "string" ? (stack.pop() as string) : process);
}

export const controlCommands = (): CommandMap =>
  spellings({
    "@cond": (process) => branch(process, process.stack.pop()),
    "@repeat": repeat,
    "@forever": forever,
    "@execute @": execute,
    "@fork": (process) => void fork(process, "@fork", 1),
    "@loop": (process) => void fork(process, "@loop", Infinity),
    "@spawn": spawn,
    "@stop": stop,
    // A program that is about to be replaced must not stop its successor.
    "@stop-all": (process) => process.scheduler.stopAll((other) => other !== process && !other.isPending),
  });
