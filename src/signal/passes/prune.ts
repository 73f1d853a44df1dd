import type { Graph } from "../graph.ts";
import { AUDIO, type Signal } from "../signal.ts";

/** The part of a graph that its outputs depend on. */
export interface LiveGraph {
  /** In the order they were made. */
  audio: Signal[];
  slow: Signal[];
  /** The audio signals that are read from outside. */
  outputs: ReadonlySet<Signal>;
  /** By node id: the audio nodes that read it. */
  readers: Signal[][];
  /** One more than the highest node id. */
  size: number;
}

function assertFed(node: Signal): void {
  const { operation, inputs, detail } = node;
  if (operation === "state" && inputs.length === 0) throw new Error("a state was never fed");
  const isUnfedDelay = operation === "tap" ? !detail!.writer : operation === "line" && inputs.length < 4;
  if (isUnfedDelay) throw new Error("a delay was never fed");
}

/** Drops all that no output depends on. */
export function prune(graph: Graph, outputs: readonly Signal[]): LiveGraph {
  const size = graph.nodes.length;
  const readers: Signal[][] = new Array(size);
  const pending: Signal[] = [];
  const reach = (node: Signal, reader?: Signal): void => {
    const known = readers[node.id];
    if (!known) {
      // Most nodes have one reader, and `push` would make room for seventeen.
      readers[node.id] = reader ? [reader] : [];
      pending.push(node);
    } else if (reader) known.push(reader);
  };
  for (const output of outputs) reach(output);
  for (let node = pending.pop(); node; node = pending.pop()) {
    assertFed(node);
    for (let index = 0; index < node.inputs.length; index++) {
      const input = node.inputs[index]!;
      reach(input, input.rate === AUDIO ? node : undefined);
    }
    if (node.detail?.writer) reach(node.detail.writer);
    if (node.detail?.silentWhileZero) for (const value of node.detail.silentWhileZero) reach(value);
  }
  const live = graph.nodes.filter((node) => readers[node.id]);
  return {
    audio: live.filter((node) => node.rate === AUDIO),
    slow: live.filter((node) => node.rate !== AUDIO),
    outputs: new Set(outputs),
    readers,
    size,
  };
}
