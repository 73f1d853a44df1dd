import { type CommandMap, spellings } from "../dictionary.ts";
import type { Command, Process } from "../process.ts";
import { branch, takeList } from "./control.ts";

/** Gives what to push, for a list from the stack, or what to run, for one that follows the command. */
type ListOperation = (list: unknown[], isData: boolean) => unknown;

function applyToList(process: Process, command: string, operate: ListOperation, needsItems?: boolean): void {
  const { stack } = process;
  const isData = Array.isArray(stack.at(-1));
  const list = isData ? (stack.pop() as unknown[]) : takeList(process, command);
  if (!list) return;
  if (needsItems && list.length === 0) process.reject(command, "something to choose", list);
  else (isData ? stack : process.operations).push(operate(list, isData));
}

function rotated(list: unknown[], places: number): unknown[] {
  const cut = Math.trunc(places) % list.length || 0;
  return [...list.slice(cut), ...list.slice(0, cut)];
}

function rotate(process: Process): void {
  const places = process.popNumber("@rotate");
  applyToList(process, "@rotate", (list, isData) => {
    const [before, after] = [[...list], rotated(list, places)];
    if (isData) return after;
    Object.assign(list, after);
    return before;
  });
}

function cycle(list: unknown[]): unknown {
  list.push(list.shift());
  return list.at(-1);
}

/** The list commands, and all that draws on the one random generator. */
export function listAndChanceCommands(random: () => number): CommandMap {
  const onList =
    (command: string, operate: ListOperation, needsItems?: boolean): Command =>
    (process) =>
      applyToList(process, command, operate, needsItems);
  const shuffle = (list: unknown[]): unknown[] => {
    for (let count = list.length; count > 0; count--) {
      const other = Math.floor(random() * count);
      [list[count - 1], list[other]] = [list[other], list[count - 1]];
    }
    return list;
  };
  return spellings({
    "@quote @q": (process) => {
      const list = takeList(process, "@quote", true);
      if (list) process.stack.push(list);
    },
    "@iter": onList("@iter", cycle, true),
    "@pick": onList("@pick", (list) => list[Math.floor(random() * list.length)], true),
    "@shuffle": onList("@shuffle", shuffle),
    "@reverse": onList("@reverse", (list) => [...list].reverse()),
    "@rotate": rotate,
    "@random @rand": ({ stack }) => void stack.push(random()),
    "@srandom @srand": ({ stack }) => void stack.push(2 * random() - 1),
    "@randi": (process) => void process.stack.push(Math.floor(random() * process.popNumber("@randi"))),
    "@chance": (process) => branch(process, random() < process.popNumber("@chance")),
  });
}
