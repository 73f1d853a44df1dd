import { HEADER } from "../memory-map.ts";
import { OPERATIONS } from "../operations.ts";
import type { Signal } from "../signal.ts";
import { type Code, get, int, set } from "../wasm/code.ts";
import { gather, laneOf, loadSplat, lowHalves, SIMD, shuffle, simd, zeroVector, zipLow } from "../wasm/vector.ts";

/** The byte address of each lane's entry, from a start and an index. */
export const entryAddresses = (start: Code, index: Code): Code =>
  simd(SIMD.addInt, start, simd(SIMD.shiftLeft, index, int(2)));

/** Loads from the first `lanes` addresses in a vector. `scratch` is a vector local that may be overwritten. */
export function gatherFrom(addresses: Code, lanes: number, scratch: number): Code {
  return [set(scratch, addresses), gather(Array.from({ length: lanes }, (_, lane) => laneOf(get(scratch), lane)))];
}

/** A state as a block leaves it. Flushing only where a block ends on the grid keeps the samples the same for any blocks. */
export function flushed(state: Code): Code {
  return simd(SIMD.andNot, state, simd(SIMD.less, simd(SIMD.abs, state), loadSplat(int(HEADER.flushBelow))));
}

export function sumLanes(bundle: Code, scratch: number): Code {
  const addSwapped = (lanes: number[]): Code =>
    simd(SIMD.add, get(scratch), shuffle(get(scratch), get(scratch), lanes));
  return [set(scratch, bundle), set(scratch, addSwapped([2, 3, 0, 1])), addSwapped([1, 0, 3, 2])];
}

function mix(operands: readonly Code[]): Code {
  const code = [zeroVector()];
  for (let term = 0; term < operands.length; term += 2) {
    code.push(simd(SIMD.add, simd(SIMD.multiply, operands[term]!, operands[term + 1]!)));
  }
  return code;
}

/** The vector that a node without memory gives. Each operand's code is used once, in order. */
export function expression(node: Signal, operands: readonly Code[], scratch: number): Code {
  const { 0: a, 1: b, 2: c, 3: d } = operands as [Code, Code, Code, Code];
  switch (node.operation) {
    case "audio":
      return a;
    case "shiftLeft":
    case "shiftRight":
      return simd(OPERATIONS[node.operation].instruction!, a, int(node.value));
    case "pack":
      return lowHalves(zipLow(a, b), zipLow(c, d));
    case "sumLanes":
      return sumLanes(a, scratch);
    case "lookup":
      return gatherFrom(entryAddresses(a, b), 4, scratch);
    case "mix":
      return mix(operands);
    default:
      return simd(OPERATIONS[node.operation].instruction!, operands);
  }
}
