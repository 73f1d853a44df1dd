import type { Signal } from "../signal.ts";
import type { LiveGraph } from "./prune.ts";
import type { Step } from "./schedule.ts";

export interface Buffers {
  /** By node id: the number of its buffer, or -1. A tap has none, since it is read where it lies in its line. */
  bufferOf: Int32Array;
  count: number;
}

/** Gives a buffer to each signal that leaves its task, taking the one freed last: it is the likeliest to be cached. */
export function assignBuffers(live: LiveGraph, steps: readonly Step[], isExported: Uint8Array): Buffers {
  const lastStep = new Int32Array(live.size);
  steps.forEach((step, index) => {
    for (const task of step.tasks) for (const signal of task.reads) lastStep[signal.id] = index;
  });

  const bufferOf = new Int32Array(live.size).fill(-1);
  const free: number[] = [];
  let count = 0;
  const release = (signal: Signal): void => {
    lastStep[signal.id] = -1;
    const isKept = signal.operation === "input" || live.outputs.has(signal);
    if (!isKept && bufferOf[signal.id]! >= 0) free.push(bufferOf[signal.id]!);
  };
  steps.forEach(({ kernel, tasks }, index) => {
    for (const { nodes } of kernel.kind === "tap" ? [] : tasks) {
      for (const position of kernel.outputs) {
        const { id } = nodes[position]!;
        // An input is filled before the block starts, so no earlier task may have used its buffer.
        if (isExported[id]) bufferOf[id] = (kernel.kind === "input" ? undefined : free.pop()) ?? count++;
      }
    }
    for (const task of tasks) for (const signal of task.reads) if (lastStep[signal.id] === index) release(signal);
  });
  return { bufferOf, count };
}
