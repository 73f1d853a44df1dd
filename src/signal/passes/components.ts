import { AUDIO, type Signal } from "../signal.ts";
import type { LiveGraph } from "./prune.ts";

/** Audio nodes that depend on each other, in the order they were made. Most components are one node. */
export type Component = Signal[];

export const byId = (a: Signal, b: Signal): number => a.id - b.id;

/**
 * Finds the strongly connected components, each after all that it depends on (Tarjan's algorithm, without recursion).
 *
 * A bundle has no buffer, so it also counts as depending on its readers: that keeps them together. A tap reads only what
 * was stored in earlier blocks, so it depends on its store only when `throughLongDelays` is set.
 */
export function findComponents(live: LiveGraph, throughLongDelays: boolean): Component[] {
  const dependenciesOf = (node: Signal): readonly Signal[] => {
    if (node.isBundle) return node.inputs.concat(live.readers[node.id]!);
    return throughLongDelays && node.operation === "tap" ? [node.detail!.writer!] : node.inputs;
  };
  const DONE = 0x7fffffff;
  const visitNumber = new Int32Array(live.size);
  const lowest = new Int32Array(live.size);
  const nextEdge = new Int32Array(live.size);
  const edges: (readonly Signal[])[] = [];
  const path: Signal[] = [];
  const open: Signal[] = [];
  const components: Component[] = [];
  let visits = 0;

  const enter = (node: Signal): void => {
    visitNumber[node.id] = lowest[node.id] = ++visits;
    path.push(node);
    open.push(node);
    edges.push(dependenciesOf(node));
  };
  const leave = (node: Signal): void => {
    path.pop();
    edges.pop();
    if (lowest[node.id] !== visitNumber[node.id]) return;
    const component = open.splice(open.lastIndexOf(node));
    for (let index = 0; index < component.length; index++) lowest[component[index]!.id] = DONE;
    components.push(component.length > 1 ? component.sort(byId) : component);
  };

  for (const root of live.audio) {
    if (!visitNumber[root.id]) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1]!;
      const next = edges[edges.length - 1]![nextEdge[node.id]!];
      if (!next) leave(node);
      else if (next.rate === AUDIO && !visitNumber[next.id]) enter(next);
      else {
        if (next.rate === AUDIO && lowest[next.id]! < lowest[node.id]!) lowest[node.id] = lowest[next.id]!;
        nextEdge[node.id]!++;
      }
    }
  }
  return components;
}
