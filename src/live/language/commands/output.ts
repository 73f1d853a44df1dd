import type { CommandMap } from "../dictionary.ts";
import type { Process } from "../process.ts";

export type Printed =
  | { type: "print"; value: unknown }
  | { type: "log"; name: unknown; value: unknown }
  | { type: "debug"; stack: unknown[] };

/** Lists go on changing after they are printed. */
const snapshot = (value: unknown): unknown => (Array.isArray(value) ? value.map(snapshot) : value);
const topOf = ({ stack }: Process): unknown => (stack.length > 0 ? snapshot(stack.at(-1)) : "<Empty Stack>");

/** `print` gets the event, and the arguments for the `log` option. */
export function outputCommands(print: (event: Printed, ...args: unknown[]) => void): CommandMap {
  const where = ({ id, time }: Process): unknown[] => ["(id, time)", id, time];
  return {
    "@print": (process) => {
      const value = topOf(process);
      print({ type: "print", value }, "@print", value, ...where(process));
    },
    "@log": (process) => {
      const [name, value] = [process.stack.pop(), topOf(process)];
      print({ type: "log", name, value }, "@log", name, value, ...where(process));
    },
    "@debug": (process) => {
      const stack = process.stack.map(snapshot);
      print({ type: "debug", stack }, "@debug", stack, process.id, process.time);
    },
  };
}
