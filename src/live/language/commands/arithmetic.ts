import { type CommandMap, spellings } from "../dictionary.ts";
import { LIVE_LIMITS } from "../limits.ts";
import type { Command, Process } from "../process.ts";

// Operands are not checked: whatever they are, JavaScript's rules apply.
const unary =
  (operate: (a: number) => unknown): Command =>
  ({ stack }) =>
    void stack.push(operate(stack.pop() as number));

const binary =
  (operate: (a: number, b: number) => unknown): Command =>
  ({ stack }) => {
    const b = stack.pop() as number;
    stack.push(operate(stack.pop() as number, b));
  };

function add(process: Process): void {
  const { stack } = process;
  const b = stack.pop() as string;
  const sum = (stack.pop() as string) + b;
  stack.push(sum);
  if (typeof sum === "string" && sum.length > LIVE_LIMITS.characters) {
    process.scheduler.endRunaway(process, `a text grew past ${LIVE_LIMITS.characters} characters`);
  }
}

function linear({ stack }: Process): void {
  const [d, c, b, a, value] = [0, 0, 0, 0, 0].map(() => stack.pop()) as [number, number, number, number, number];
  stack.push(a === b ? c : c + ((d - c) * (value - a)) / (b - a));
}

export const arithmeticCommands = (): CommandMap =>
  spellings({
    "@+ @add": add,
    "@- @sub": binary((a, b) => a - b),
    "@* @mul": binary((a, b) => a * b),
    "@/ @div": binary((a, b) => (b === 0 ? 0 : a / b)),
    "@% @wrap": binary((a, b) => (b === 0 ? 0 : ((a % b) + +b) % b)),
    "@mod": binary((a, b) => (b === 0 ? 0 : a % b)),
    "@neg": unary((a) => -a),
    "@>": binary((a, b) => a > b),
    "@>=": binary((a, b) => a >= b),
    "@<": binary((a, b) => a < b),
    "@<=": binary((a, b) => a <= b),
    "@==": binary((a, b) => a === b),
    "@!=": binary((a, b) => a !== b),
    "@not @! @!not": unary((a) => !a),
    "@and @&& @&": binary((a, b) => a && b),
    "@or @||": binary((a, b) => a || b),
    "@dup": ({ stack }) => {
      const top = stack.pop();
      stack.push(top, top);
    },
    "@mtof": unary((note) => 440 * 2 ** ((note - 69) / 12)),
    "@linear @map": linear,
  });
