import { cellOf, floatOf } from "../numbers.ts";
import { natives, type Primitive } from "../primitive.ts";

/** What a float outside the integers becomes. */
const NO_INTEGER = -(2 ** 31);

/** The number of parameters is the number of cells that a word takes. */
const CALCULATIONS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => (a + b) | 0,
  "-": (a, b) => (a - b) | 0,
  "*": (a, b) => Math.imul(a, b),
  "/": (a, b) => (a / b) | 0,
  mod: (a, b) => (a % b) | 0,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, bits) => a << bits,
  ">>": (a, bits) => a >> bits,
  "u>>": (a, bits) => (a >>> bits) | 0,
  ror: (a, bits) => (a >>> bits) | (a << -bits),
  "<": (a, b) => Number(a < b),
  ">": (a, b) => Number(a > b),
  "<=": (a, b) => Number(a <= b),
  ">=": (a, b) => Number(a >= b),
  "==": (a, b) => Number(a === b),
  "<>": (a, b) => Number(a !== b),
  and: (a, b) => Number(a !== 0 && b !== 0),
  or: (a, b) => Number(a !== 0 || b !== 0),
  not: (a) => Number(a === 0),
  "f+": (x, y) => cellOf(floatOf(x) + floatOf(y)),
  "f-": (x, y) => cellOf(floatOf(x) - floatOf(y)),
  "f*": (x, y) => cellOf(floatOf(x) * floatOf(y)),
  "f/": (x, y) => cellOf(floatOf(x) / floatOf(y)),
  fmod: (x, y) => cellOf(floatOf(x) % floatOf(y)),
  fpow: (x, y) => cellOf(floatOf(x) ** floatOf(y)),
  "f<": (x, y) => Number(floatOf(x) < floatOf(y)),
  "f>": (x, y) => Number(floatOf(x) > floatOf(y)),
  "f<=": (x, y) => Number(floatOf(x) <= floatOf(y)),
  "f>=": (x, y) => Number(floatOf(x) >= floatOf(y)),
  "f==": (x, y) => Number(floatOf(x) === floatOf(y)),
  "f<>": (x, y) => Number(floatOf(x) !== floatOf(y)),
  fsin: (x) => cellOf(Math.sin(floatOf(x))),
  fcos: (x) => cellOf(Math.cos(floatOf(x))),
  "i>f": (n) => cellOf(n),
  "f>i": (x) => (Math.abs(floatOf(x)) < 2 ** 31 ? floatOf(x) | 0 : NO_INTEGER),
  ">cfa": (header) => (header + 1) | 0,
  ">dfa": (header) => (header + 2) | 0,
};

export const calculations = (words: typeof CALCULATIONS): Primitive[] =>
  Object.entries(words).map(([name, calculate]) => ({
    name,
    action: { kind: "calculate", takes: calculate.length, calculate, divides: name === "/" || name === "mod" },
    isImmediate: false,
  }));

export const numberWords = (): Primitive[] => [
  ...calculations(CALCULATIONS),
  ...natives({
    rand(machine) {
      const [high, low] = [machine.pop(), machine.pop()];
      const draw = machine.random();
      machine.push(high === low ? low : low + Math.sign(high - low) * (draw % (high - low)));
    },
    frand(machine) {
      const [high, low] = [machine.popFloat(), machine.popFloat()];
      machine.pushFloat(low + Math.fround(Math.fround(machine.random() / 2 ** 32) * Math.fround(high - low)));
    },
  }),
];
