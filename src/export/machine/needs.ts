import { distinct } from "../plan/usage.ts";
import type { Operation, Routing } from "./lower.ts";
import type { Kind } from "./operations.ts";

/** What the code of one kind of operation has to cope with. */
export interface Need {
  mono: boolean;
  stereo: boolean;
  /** The values that an operand takes. An operand that no operation has is 0. */
  values(operand: string): number[];
  isModulated(operand: string): boolean;
  /** The shortest and the longest delay line. */
  lines: [least: number, most: number];
}

export type Needs = Map<Kind, Need>;

export function needOf(operations: Operation[]): Need {
  const lines = operations.flatMap((operation) => operation.lines);
  return {
    mono: operations.some((operation) => !operation.stereo),
    stereo: operations.some((operation) => operation.stereo),
    values(operand) {
      const values = distinct(operations.flatMap((operation) => operation.operands[operand] ?? []));
      return values.length > 0 ? values : [0];
    },
    isModulated: (operand) => operations.some((operation) => operation.modulated.has(operand)),
    lines: [Math.min(...lines), Math.max(...lines)],
  };
}

export function needsOf(routings: Routing[]): Needs {
  const all = routings.flatMap((routing) => routing.operations);
  const kinds = distinct(all.map((operation) => operation.kind));
  return new Map(kinds.map((kind) => [kind, needOf(all.filter((operation) => operation.kind === kind))]));
}

/** Whether an operand is always `value`. */
export const isAlways = (need: Need, operand: string, value: number): boolean =>
  !need.isModulated(operand) && need.values(operand).every((each) => each === value);
