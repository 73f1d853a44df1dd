import type { Group } from "../graph.ts";
import { AUDIO, remembers, type Signal } from "../signal.ts";
import { byId, type Component } from "./components.ts";
import type { LiveGraph } from "./prune.ts";
import { ALWAYS } from "./silence.ts";

/**
 * A `stream` has no feedback and runs four samples at a time. A `loop` runs sample by sample, and so
 * does a `longLoop`, which is too long for one function. A `tap` points at a long
 * delay line, a `mix` sums buffers, and an `input` is filled from outside.
 */
export type TaskKind = "stream" | "loop" | "longLoop" | "tap" | "mix" | "input";

/** Nodes that run together over a block, passing values in registers. Tasks pass values in buffers. */
export interface Task {
  kind: TaskKind;
  /** In the order they were made. */
  nodes: Signal[];
  /** It runs while one of these bits of this group is awake. */
  group: Group | undefined;
  mask: number;
  /** The audio signals that it reads from other tasks, each once. */
  reads: Signal[];
}

export interface Tasks {
  /** Each after those that it reads. */
  tasks: Task[];
  /** By node id. */
  taskOf: Task[];
}

/** The time and memory that an engine takes to optimise a function grow faster than its length. */
const MOST_NODES = 2000;

function kindOf(component: Component): TaskKind {
  const first = component[0]!;
  if (component.length > 1 || remembers(first)) return component.length > MOST_NODES ? "longLoop" : "loop";
  const { operation } = first;
  return operation === "tap" || operation === "mix" || operation === "input" ? operation : "stream";
}

const streamKey = (group: Group | undefined, mask: number, depth: number): string => `${group?.index} ${mask} ${depth}`;

/**
 * Gathers nodes into tasks. A node without feedback joins its readers where they run at the same times as it does, which
 * works it out as late as can be. Its depth, the most task borders between it and an output, keeps the tasks acyclic.
 */
export function cluster(live: LiveGraph, components: readonly Component[], running: Int32Array): Tasks {
  const taskOf: Task[] = new Array(live.size);
  const depths = new Int32Array(live.size);
  const tasksByDepth: Task[][] = [];
  const streams = new Map<string, Task>();

  for (let index = components.length - 1; index >= 0; index--) {
    const component = components[index]!;
    const kind = kindOf(component);
    const { group, id } = component[0]!;
    const mask = running[id]!;
    let depth = 0;
    let task: Task | undefined;
    for (let member = 0; member < component.length; member++) {
      const readers = live.readers[component[member]!.id]!;
      for (let at = 0; at < readers.length; at++) {
        const reader = readers[at]!;
        const other = taskOf[reader.id];
        if (!other) continue;
        const canJoin = kind === "stream" && other.kind === "stream" && other.mask === mask && reader.group === group;
        const needed = depths[reader.id]! + (canJoin ? 0 : 1);
        if (needed > depth) task = undefined;
        if (needed >= depth && canJoin) task = other;
        if (needed > depth) depth = needed;
      }
    }
    if (!task || task.nodes.length >= MOST_NODES) {
      while (kind === "stream" && (streams.get(streamKey(group, mask, depth))?.nodes.length ?? 0) >= MOST_NODES)
        depth++;
      task = kind === "stream" ? streams.get(streamKey(group, mask, depth)) : undefined;
      if (!task) {
        task = { kind, nodes: [], group: mask === ALWAYS ? undefined : group, mask, reads: [] };
        if (kind === "stream") streams.set(streamKey(group, mask, depth), task);
        tasksByDepth[depth] ??= [];
        tasksByDepth[depth]!.push(task);
      }
    }
    for (let member = 0; member < component.length; member++) {
      task.nodes.push(component[member]!);
      taskOf[component[member]!.id] = task;
      depths[component[member]!.id] = depth;
    }
  }

  const lastReader: Task[] = new Array(live.size);
  const tasks = tasksByDepth.flat().reverse();
  for (const task of tasks) {
    const nodes = task.nodes.sort(byId);
    for (let member = 0; member < nodes.length; member++) {
      const { inputs } = nodes[member]!;
      for (let index = 0; index < inputs.length; index++) {
        const input = inputs[index]!;
        if (input.rate !== AUDIO || taskOf[input.id] === task || lastReader[input.id] === task) continue;
        lastReader[input.id] = task;
        task.reads.push(input);
      }
    }
  }
  return { tasks, taskOf };
}
