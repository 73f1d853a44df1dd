import type { Graph, Signal } from "../../src/signal/index.ts";

const { fround } = Math;

/** Masks are NaN with every bit set in the compiled code; here they are 1 and 0. */
const RULES: Record<string, (...operands: number[]) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  min: Math.min,
  max: Math.max,
  negate: (a) => -a,
  sqrt: Math.sqrt,
  floor: Math.floor,
  trunc: Math.trunc,
  toInt: Math.trunc,
  less: (a, b) => Number(a < b),
  lessOrEqual: (a, b) => Number(a <= b),
  equal: (a, b) => Number(a === b),
  and: (a, mask) => (mask === 2 ** 31 - 1 ? Math.abs(a) : mask ? a : 0),
  andNot: (a, mask) => (mask ? 0 : a),
  select: (yes, no, mask) => (mask ? yes : no),
  audio: (a) => a,
  mix: (...terms) => terms.reduce((sum, term, at) => (at % 2 ? fround(sum + fround(terms[at - 1] * term)) : sum), 0),
};

/** Runs a graph one node and one sample at a time, with none of the compiler's passes. */
export class Interpreter {
  readonly controls = new Map<string, number>();
  readonly #graph: Graph;
  readonly #states = new Map<Signal, number[]>();
  readonly #histories = new Map<Signal, number[]>();
  #frame = 0;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  resetGroup(index: number) {
    for (const node of this.#states.keys()) {
      if (node.group?.index === index && !node.detail.persistent) this.#states.delete(node);
    }
  }

  next(outputs: Signal[]) {
    const values: number[][] = [];
    for (const node of this.#graph.nodes) values.push(this.#lanesOf(node, values));
    for (const node of this.#graph.nodes) {
      const fed = values[node.inputs.at(-1)?.id];
      if (node.operation === "state") this.#states.set(node, fed);
      if (node.operation === "line" || node.operation === "store") this.#historyOf(node)[this.#frame] = fed[0];
    }
    this.#frame++;
    return outputs.map((output) => values[output.id][0]);
  }

  #historyOf({ inputs: [address] }: Signal) {
    if (!this.#histories.has(address)) this.#histories.set(address, []);
    return this.#histories.get(address);
  }

  #lanesOf(node: Signal, values: number[][]) {
    const all = (value: number) => [value, value, value, value];
    const inputs = node.inputs.map((input) => values[input.id]);
    switch (node.operation) {
      case "constant":
      case "bits":
      case "address":
      case "store":
        return all(node.value);
      case "control":
        return all(fround(this.controls.get(node.detail.name) ?? node.value));
      case "state":
        return this.#states.get(node) ?? all(fround(node.value));
      case "line":
      case "tap":
        return all(this.#historyOf(node)[this.#frame - inputs[2][0]] ?? 0);
      case "pack":
        return inputs.map((lanes) => lanes[0]);
      case "sumLanes":
        return all(fround(fround(inputs[0][0] + inputs[0][2]) + fround(inputs[0][1] + inputs[0][3])));
      default: {
        const inLane = (lane: number) => fround(RULES[node.operation](...inputs.map((lanes) => lanes[lane])));
        return node.isBundle ? [0, 1, 2, 3].map(inLane) : all(inLane(0));
      }
    }
  }
}
