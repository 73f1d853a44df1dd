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

/** Drops all that neither an output nor one of the `kept` nodes depends on. */
export function prune(graph: Graph, outputs: readonly Signal[], kept: readonly Signal[] = []): LiveGraph {
  const size = graph.nodes.length;
  const readers: Signal[][] = new Array(size);
  const pending: Signal[] = [];
  const reach = (node: Signal): Signal[] => {
    let known = readers[node.id];
    if (!known) {
      known = [];
      readers[node.id] = known;
      pending.push(node);
    }
    return known;
  };
  outputs.forEach(reach);
  kept.forEach(reach);
  for (let node = pending.pop(); node; node = pending.pop()) {
    assertFed(node);
    for (let index = 0; index < node.inputs.length; index++) {
      const input = node.inputs[index]!;
      const inputReaders = reach(input);
      if (input.rate === AUDIO) inputReaders.push(node);
    }
    if (node.detail?.writer) reach(node.detail.writer);
    node.detail?.silentWhileZero?.forEach(reach);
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
