import type { Flow, Primitive } from "../primitive.ts";

/** `ret` must come first: the body of every other built-in word ends with it. */
const FLOWS: readonly Flow[] = ["ret", "lit", "branch", "0branch", "call", "jump", ">r", "r>", "@", "!"];

const SHUFFLES: Record<string, [before: string, after: string]> = {
  swap: ["ab", "ba"],
  dup: ["a", "aa"],
  drop: ["a", ""],
  over: ["ab", "aba"],
  rot: ["abc", "bca"],
  "-rot": ["abc", "cab"],
  "2dup": ["ab", "abab"],
  "2drop": ["ab", ""],
  "2swap": ["abcd", "cdab"],
};

export function stackWords(): Primitive[] {
  const flows = FLOWS.map((flow): Primitive => ({ name: flow, action: { kind: "flow", flow }, isImmediate: false }));
  const shuffles = Object.entries(SHUFFLES).map(([name, [before, after]]): Primitive => {
    const order = [...after].map((cell) => before.indexOf(cell));
    return { name, action: { kind: "shuffle", takes: before.length, order }, isImmediate: false };
  });
  return [...flows, ...shuffles];
}
