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

/** Finds the tasks that differ only in their operands. Sharing code keeps it small, and hot enough to be optimised. */
export function shareKernels(live: LiveGraph, { tasks, taskOf }: Tasks): Kernels {
  const isExported = new Uint8Array(live.size);
  for (const output of live.outputs) isExported[output.id] = 1;
  for (const task of tasks) for (const signal of task.reads) isExported[signal.id] = 1;

  const positions = new Int32Array(live.size);
  const shapeOf = (task: Task, slowInputs: Signal[]): string => {
    let shape: string = task.kind;
    if (task.kind === "mix") return shape;
    if (task.kind === "longLoop") return `${shape} ${task.nodes[0]!.id}`;
    task.reads.forEach((signal, index) => {
      positions[signal.id] = index;
    });
    task.nodes.forEach((node, index) => {
      positions[node.id] = index;
    });
    for (const { operation, inputs, isBundle, value, detail } of task.nodes) {
      shape += ` ${operation}${isBundle ? "4" : ""}:${operation === "state" ? detail!.integer === true : value}`;
      for (let index = 0; index < inputs.length; index++) {
        const input = inputs[index]!;
        if (input.rate === AUDIO) shape += (taskOf[input.id] === task ? "n" : "b") + positions[input.id]!;
        else {
          shape += input.isBundle ? "U" : "u";
          slowInputs.push(input);
        }
      }
    }
    return shape;
  };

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
