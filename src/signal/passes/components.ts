import { AUDIO, type Signal } from "../signal.ts";
import type { LiveGraph } from "./prune.ts";

/** Audio nodes that depend on each other, in the order they were made. Most components are one node. */
export type Component = Signal[];

export const byId = (a: Signal, b: Signal): number => a.id - b.id;

const DONE = 0x7fffffff;

/** Tarjan's algorithm, without recursion. A node is never visited twice, so what one search has found hides from the next. */
class ComponentFinder {
  readonly components: Component[] = [];
  private readonly live: LiveGraph;
  private readonly throughLongDelays: boolean;
  /** These four are by node id. */
  private readonly visitNumber: Int32Array;
  private readonly lowest: Int32Array;
  private readonly nextEdge: Int32Array;
  private readonly cameFrom: (Signal | undefined)[];
  /** The nodes that are in no component yet, up to `openCount`. */
  private readonly open: Signal[] = [];
  private openCount = 0;
  private visits = 0;

  constructor(live: LiveGraph, throughLongDelays: boolean) {
    this.live = live;
    this.throughLongDelays = throughLongDelays;
    this.visitNumber = new Int32Array(live.size);
    this.lowest = new Int32Array(live.size);
    this.nextEdge = new Int32Array(live.size);
    this.cameFrom = new Array(live.size);
  }

  search(root: Signal): void {
    const { visitNumber, lowest, nextEdge } = this;
    for (let node = visitNumber[root.id] ? undefined : this.enter(root, undefined); node; ) {
      const next = this.dependencyOf(node, nextEdge[node.id]!);
      if (!next) node = this.leave(node);
      else if (next.rate === AUDIO && !visitNumber[next.id]) node = this.enter(next, node);
      else {
        if (next.rate === AUDIO && lowest[next.id]! < lowest[node.id]!) lowest[node.id] = lowest[next.id]!;
        nextEdge[node.id]!++;
      }
    }
  }

  /** Takes over a component that is known already. */
  add(component: Component): void {
    for (let index = 0; index < component.length; index++) {
      this.visitNumber[component[index]!.id] = this.lowest[component[index]!.id] = DONE;
    }
    this.components.push(component);
  }

  private dependencyOf(node: Signal, index: number): Signal | undefined {
    const { inputs } = node;
    if (this.throughLongDelays && node.operation === "tap") return index === 0 ? node.detail!.writer : undefined;
    if (index < inputs.length) return inputs[index];
    return node.isBundle ? this.live.readers[node.id]![index - inputs.length] : undefined;
  }

  private enter(node: Signal, from: Signal | undefined): Signal {
    this.visitNumber[node.id] = this.lowest[node.id] = ++this.visits;
    this.cameFrom[node.id] = from;
    this.open[this.openCount++] = node;
    return node;
  }

  private leave(node: Signal): Signal | undefined {
    if (this.lowest[node.id] === this.visitNumber[node.id]) {
      const first = this.open.lastIndexOf(node, this.openCount - 1);
      this.add(first === this.openCount - 1 ? [node] : this.open.slice(first, this.openCount).sort(byId));
      this.openCount = first;
    }
    return this.cameFrom[node.id];
  }
}

/**
 * Finds the strongly connected components, each after all that it depends on. A tap depends on the store that fills its
 * line. A bundle has no buffer, so it also counts as depending on its readers: that keeps them together.
 */
export function findComponents(live: LiveGraph): Component[] {
  const finder = new ComponentFinder(live, true);
  for (let index = 0; index < live.audio.length; index++) finder.search(live.audio[index]!);
  return finder.components;
}

const isTap = (node: Signal): boolean => node.operation === "tap";

/** The components within one block. A tap reads only what was stored in earlier blocks, so a cycle falls apart there. */
export function cutAtLongDelays(live: LiveGraph, components: readonly Component[]): Component[] {
  const finder = new ComponentFinder(live, false);
  for (let index = 0; index < components.length; index++) {
    const component = components[index]!;
    if (component.length === 1 || !component.some(isTap)) finder.add(component);
    else for (const node of component) finder.search(node);
  }
  return finder.components;
}
