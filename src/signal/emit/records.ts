import { BLOCK_FRAMES, BUFFER_BYTES, CELL, DUMP, HEADER, SLEEPER, STEP, TASK } from "../memory-map.ts";
import type { Analysis } from "../passes/analyse.ts";
import type { Task } from "../passes/cluster.ts";
import type { Layout, Span } from "../passes/layout.ts";
import type { Kernel } from "../passes/share.ts";
import type { Sleeper } from "../passes/silence.ts";
import type { Signal } from "../signal.ts";

/** A tail through a delay line sleeps under -120 dB. Others die so fast that waiting for -200 dB costs little. */
const RING_THRESHOLD = 1e-6;
const STATE_THRESHOLD = 1e-10;

/** Byte offsets of the operands in the records of a kernel's tasks. */
export interface OperandOffsets {
  /** The address of each read signal's cell. */
  reads: number;
  /** The address of each uniform that is not shared. */
  uniforms: number;
  /** The address of each state. */
  states: number;
}

export function operandOffsets({ outputs, tasks, uniforms }: Kernel): OperandOffsets {
  const reads = TASK.outputs + CELL.bytes * outputs.length;
  const firstUniform = reads + 4 * tasks[0]!.reads.length;
  const states = firstUniform + 4 * uniforms.filter((uniform) => !uniform.isShared).length;
  return { reads, uniforms: firstUniform, states };
}

/** A mix's record has, after its one output, the address of its end and then a cell and a weight for each term. */
export const MIX: { end: number; terms: number } = {
  end: TASK.outputs + CELL.bytes,
  terms: TASK.outputs + CELL.bytes + 4,
};

/** The tables that the runtime walks, as words from `layout.tables` on. */
export interface Records {
  words: number[];
  sleepers: Span;
  steps: Span;
  /** By node id: the address of its cell. */
  cells: Int32Array;
  addressOf: Map<Task, number>;
}

const bitsOf = (value: number): number => new Int32Array(Float32Array.of(value).buffer)[0]!;

/** Writes the records of the sleepers, the tasks and the steps. `functionOf` gives a kernel's first function. */
export function writeRecords(analysis: Analysis, layout: Layout, functionOf: ReadonlyMap<Kernel, number>): Records {
  const { slots } = layout;
  const words: number[] = [];
  const here = (): number => layout.tables + 4 * words.length;
  const awakeWord = ({ group }: Task | Sleeper): number =>
    group ? layout.awake.start + 4 * group.index : HEADER.alwaysAwake;
  const cells = new Int32Array(analysis.live.size);
  const addressOf = new Map<Task, number>();
  const ringThreshold = bitsOf(RING_THRESHOLD);
  const stateThreshold = bitsOf(STATE_THRESHOLD);

  const writeSleeper = (sleeper: Sleeper): void => {
    const { kind, bit, inputs, values, rings } = sleeper;
    const threshold = kind === "rest" ? 0 : rings.length > 0 ? ringThreshold : stateThreshold;
    const blocks = rings.reduce((most, ring) => Math.max(most, Math.ceil(ring.detail!.longest! / BLOCK_FRAMES) + 1), 1);
    const valuesEnd = here() + SLEEPER.values + 4 * values.length;
    words.push(awakeWord(sleeper), bit, inputs, threshold, 0, blocks, valuesEnd, valuesEnd + 8 * rings.length);
    for (const value of values) words.push(slots[value.id]!);
    for (const ring of rings) words.push(layout.regions.get(ring.id)!, 4 * ring.detail!.ringFrames!);
  };
  const writeCell = ({ id }: Signal): void => {
    const buffer = analysis.buffers.bufferOf[id]!;
    const address = buffer < 0 ? DUMP : layout.buffers + buffer * BUFFER_BYTES;
    cells[id] = here();
    words.push(address, address);
  };
  const writeTask = (task: Task, kernel: Kernel, index: number): void => {
    addressOf.set(task, here());
    words.push(awakeWord(task), task.mask, here() + TASK.outputs + CELL.bytes * kernel.outputs.length);
    for (const position of kernel.outputs) writeCell(task.nodes[position]!);
    if (task.kind === "mix") {
      const { inputs } = task.nodes[0]!;
      words.push(here() + 4 + 4 * inputs.length);
      for (const input of inputs) words.push((input.isAudio ? cells : slots)[input.id]!);
      return;
    }
    for (const signal of task.reads) words.push(cells[signal.id]!);
    for (const { isShared, signals } of kernel.uniforms) if (!isShared) words.push(slots[signals[index]!.id]!);
    for (const node of task.nodes) if (node.operation === "state") words.push(slots[node.id]!);
  };

  analysis.silence.sleepers.forEach(writeSleeper);
  const sleepers = { start: layout.tables, end: here() };
  const indexes = new Map(analysis.kernels.flatMap(({ tasks }) => tasks.map((task, index) => [task, index] as const)));
  for (const { kernel, tasks } of analysis.steps) for (const task of tasks) writeTask(task, kernel, indexes.get(task)!);
  const firstStep = here();
  for (const { kernel, tasks } of analysis.steps) {
    if (kernel.kind === "input") continue;
    words.push(functionOf.get(kernel)!, kernel.lanes, here() + STEP.tasks + 4 * tasks.length);
    for (const task of tasks) words.push(addressOf.get(task)!);
  }
  return { words, sleepers, steps: { start: firstStep, end: here() }, cells, addressOf };
}
