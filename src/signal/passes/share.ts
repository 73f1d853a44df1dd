import { AUDIO, type Signal } from "../signal.ts";
import type { Task, TaskKind, Tasks } from "./cluster.ts";
import type { LiveGraph } from "./prune.ts";

/** One slow operand of a kernel: the signal that each of its tasks gives for it. */
export interface Uniform {
  signals: Signal[];
  /** All tasks give the same one, so its address is part of the code. */
  isShared: boolean;
}

/** Code that serves all tasks of one shape, whatever voice or instrument they belong to. */
export interface Kernel {
  kind: TaskKind;
  /** The code is made from the nodes of the first. */
  tasks: Task[];
  /** The positions among a task's nodes that are read from outside, in any of the tasks. */
  outputs: number[];
  uniforms: Uniform[];
  /** For each slow input of each node, in order: its index in `uniforms`. */
  uniformUses: number[];
  /** How many tasks one call can run side by side, each in a lane. */
  lanes: number;
}

export interface Kernels {
  kernels: Kernel[];
  kernelOf: Map<Task, Kernel>;
  /** By node id: whether it is read from outside its task. */
  isExported: Uint8Array;
}

/** A short recurrence waits on its own last result, so several vectors of them can overlap. */
function lanesFor({ kind, tasks }: Kernel): number {
  const { nodes } = tasks[0]!;
  if (kind !== "loop" || tasks.length === 1 || nodes.some((node) => node.isBundle)) return 1;
  const vectors = nodes.length <= 4 ? 3 : nodes.length <= 16 ? 2 : 1;
  return 4 * Math.min(vectors, Math.ceil(tasks.length / 4));
}

/** Operands that are the same signal as each other in every task are loaded once. */
function findUniforms(kernel: Kernel, slowInputs: readonly Signal[][]): void {
  const byFirstSignal = new Map<Signal, number[]>();
  kernel.uniformUses = slowInputs[0]!.map((first, use) => {
    const signals = slowInputs.map((inputs) => inputs[use]!);
    const candidates = byFirstSignal.get(first) ?? [];
    const twin = candidates.find((index) => kernel.uniforms[index]!.signals.every((s, task) => s === signals[task]));
    if (twin !== undefined) return twin;
    byFirstSignal.set(first, [...candidates, kernel.uniforms.length]);
    return kernel.uniforms.push({ signals, isShared: signals.every((signal) => signal === first) }) - 1;
  });
}

/** Returns what gives a text that tasks of one shape have in common, and adds a task's slow inputs to a list. */
function shapeFinder(live: LiveGraph): (task: Task, slowInputs: Signal[]) => string {
  /** Nodes count up from 1, and what is read from other tasks down from -1. */
  const places = new Int32Array(live.size);
  // One list serves all tasks, since joining strings piece by piece made more garbage than any other pass.
  const parts: (string | number)[] = [];
  return ({ kind, nodes, reads }, slowInputs) => {
    if (kind === "mix") return kind;
    if (kind === "longLoop") return `${kind} ${nodes[0]!.id}`;
    for (let index = 0; index < reads.length; index++) places[reads[index]!.id] = -1 - index;
    for (let index = 0; index < nodes.length; index++) places[nodes[index]!.id] = 1 + index;
    let count = 0;
    for (let position = 0; position < nodes.length; position++) {
      const { operation, inputs, isBundle, value, detail } = nodes[position]!;
      parts[count++] = operation;
      parts[count++] = 2 * (operation === "state" ? Number(detail!.integer === true) : value) + Number(isBundle);
      for (let index = 0; index < inputs.length; index++) {
        const input = inputs[index]!;
        if (input.rate !== AUDIO) slowInputs.push(input);
        parts[count++] = input.rate === AUDIO ? places[input.id]! : input.isBundle ? "U" : "u";
      }
    }
    return kind + parts.slice(0, count).join();
  };
}

/** Finds the tasks that differ only in their operands. Sharing code keeps it small, and hot enough to be optimised. */
export function shareKernels(live: LiveGraph, { tasks }: Tasks): Kernels {
  const isExported = new Uint8Array(live.size);
  for (const output of live.outputs) isExported[output.id] = 1;
  for (const task of tasks) for (const signal of task.reads) isExported[signal.id] = 1;

  const shapeOf = shapeFinder(live);
  const shapes = new Map<string, { kernel: Kernel; slowInputs: Signal[][] }>();
  const kernelOf = new Map<Task, Kernel>();
  for (const task of tasks) {
    const slowInputs: Signal[] = [];
    const shape = shapeOf(task, slowInputs);
    let known = shapes.get(shape);
    if (!known) {
      const kernel = { kind: task.kind, tasks: [], outputs: [], uniforms: [], uniformUses: [], lanes: 1 };
      known = { kernel, slowInputs: [] };
      shapes.set(shape, known);
    }
    known.kernel.tasks.push(task);
    known.slowInputs.push(slowInputs);
    kernelOf.set(task, known.kernel);
  }

  const kernels = [...shapes.values()].map(({ kernel, slowInputs }) => {
    const isOutput = (position: number): boolean => kernel.tasks.some((task) => isExported[task.nodes[position]!.id]);
    kernel.outputs = [...kernel.tasks[0]!.nodes.keys()].filter(isOutput);
    kernel.lanes = lanesFor(kernel);
    findUniforms(kernel, slowInputs);
    return kernel;
  });
  return { kernels, kernelOf, isExported };
}
