import type { Process } from "./process.ts";

/** Processes that were queued one after another for the same time. */
interface Line {
  time: number;
  order: number;
  first: Process | undefined;
  last: Process;
}

const precedes = (a: Line, b: Line): boolean => a.time < b.time || (a.time === b.time && a.order < b.order);

/**
 * Processes by time, and at equal times in the order of queuing. It is a binary heap of lines rather than of processes,
 * as music is mostly in step: joining the newest line, or leaving the first, takes no sifting.
 */
export class Queue {
  size = 0;
  readonly #heap: Line[] = [];
  #newest: Line | undefined;
  #lines = 0;

  get nextTime(): number {
    return this.#heap.length > 0 ? this.#heap[0]!.time : Infinity;
  }

  /** A pending process goes before all that is already due at its time. */
  push(process: Process): void {
    const { time, isPending } = process;
    const newest = this.#newest;
    this.size++;
    process.behind = undefined;
    if (newest?.first && newest.time === time && !isPending) {
      newest.last.behind = process;
      newest.last = process;
      return;
    }
    const line = { time, order: isPending ? -process.serial : ++this.#lines, first: process, last: process };
    if (!isPending) this.#newest = line;
    const heap = this.#heap;
    let at = heap.length;
    for (; at > 0 && precedes(line, heap[(at - 1) >> 1]!); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1]!;
    heap[at] = line;
  }

  pop(): Process {
    const line = this.#heap[0]!;
    const process = line.first!;
    this.size--;
    line.first = process.behind;
    if (!line.first) this.#removeFirstLine();
    return process;
  }

  /** Forgets the processes that were stopped while they waited. */
  prune(): void {
    const all = Array.from({ length: this.size }, () => this.pop());
    for (const process of all) if (process.isAlive) this.push(process);
  }

  #removeFirstLine(): void {
    const heap = this.#heap;
    const moved = heap.pop()!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child++;
      if (!precedes(heap[child]!, moved)) break;
      heap[at] = heap[child]!;
      at = child;
    }
    if (heap.length > 0) heap[at] = moved;
  }
}
