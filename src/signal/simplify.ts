import { OPERATIONS, type OperationName } from "./operations.ts";
import { AUDIO, type Signal } from "./signal.ts";

/**
 * The result of a binary operation, if it needs no new node. Each rule is exact for finite values, so a graph sounds the
 * same whether a value is a constant or a control.
 */
export function simplify(operation: OperationName, a: Signal, b: Signal): Signal | number | undefined {
  const left = a.constant;
  const right = b.constant;
  if (left === undefined && right === undefined) return undefined;
  if (left !== undefined && right !== undefined) return OPERATIONS[operation].fold?.(left, right);
  const known = left ?? right;
  const other = left === undefined ? a : b;
  switch (operation) {
    case "add":
      return known === 0 ? other : undefined;
    case "subtract":
      return right === 0 ? a : undefined;
    case "multiply":
      if (known === 0) return other.isBundle ? undefined : 0;
      return known === 1 ? other : undefined;
    case "divide":
      return right === 1 ? a : undefined;
    default:
      return undefined;
  }
}

/** Splits a signal into its audio part and the slow factors that it was last multiplied by. */
export function splitScale(signal: Signal): { source: Signal; scale: Signal } {
  let source = signal;
  let scale = signal.graph.signal(1);
  while (source.operation === "multiply" && source.rate === AUDIO) {
    const slow = source.inputs.findIndex((input) => input.rate !== AUDIO);
    if (slow < 0) break;
    scale = source.inputs[slow]!.multiply(scale);
    source = source.inputs[1 - slow]!;
  }
  return { source, scale };
}
