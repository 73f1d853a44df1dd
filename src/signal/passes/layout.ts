import { BLOCK_BYTES, BUFFER_BYTES, CALL, FIRST_FREE } from "../memory-map.ts";
import type { Signal } from "../signal.ts";
import type { Analysis } from "./analyse.ts";

const MOST_BYTES = 2 ** 31;

export interface Span {
  start: number;
  end: number;
}

/** Where everything lies in a program's memory. Its tables of tasks come last, from `tables` on. */
export interface Layout {
  /** By node id: where the value of a slow signal or of a state is. */
  slots: Int32Array;
  /** By group: its word of `awake` bits. */
  awake: Span;
  /** The states of all groups, and by group those that its reset restores. */
  states: Span;
  groups: Span[];
  /** The first values of the states are kept this far above them. */
  initialOffset: number;
  /** All before here has a first value, and is all that changes from block to block but for buffers and rings. */
  valuesEnd: number;
  plan: number;
  /** Where a mix lists the terms that are awake. */
  mixTerms: number;
  /** Where a long loop keeps the values of its nodes. */
  loopValues: number;
  buffers: number;
  /** The channels of a block, interleaved. */
  frames: number;
  /** By the id of an address node: where its ring or table starts. */
  regions: Map<number, number>;
  rings: Span;
  tables: number;
}

/** A ring is followed by a copy of its first block, so that a block can be read from anywhere in one piece. */
const ringBytes = (address: Signal): number => 4 * address.detail!.ringFrames! + BLOCK_BYTES + 64;

export function layOut({ live, steps, buffers }: Analysis, groupCount: number, channels: number): Layout {
  let next = FIRST_FREE;
  const take = (bytes: number, alignment = 4): number => {
    const start = Math.ceil(next / alignment) * alignment;
    next = start + bytes;
    if (next > MOST_BYTES) throw new RangeError("the delay lines and tables need more than 2 GB of memory");
    return start;
  };
  const span = (fill: () => void): Span => {
    const start = take(0, 16);
    fill();
    return { start, end: next };
  };
  const slots = new Int32Array(live.size);
  const giveSlots = (nodes: readonly Signal[]): void => {
    for (const node of nodes) if (node.isBundle) slots[node.id] = take(16, 16);
    for (const node of nodes) if (!node.isBundle) slots[node.id] = take(4);
  };

  giveSlots(live.slow);
  const awake = span(() => take(4 * groupCount));
  const statesByGroup = Array.from({ length: groupCount + 1 }, (): Signal[] => []);
  for (const node of live.audio) {
    if (node.operation !== "state") continue;
    statesByGroup[node.group && !node.detail!.persistent ? node.group.index : groupCount]!.push(node);
  }
  const groups = statesByGroup.map((nodes) => span(() => giveSlots(nodes)));
  const states = { start: groups[0]!.start, end: groups.pop()!.end };
  const initialOffset = take(states.end - states.start, 16) - states.start;
  const valuesEnd = next;

  const callBytes = steps.map(({ kernel, tasks }) => tasks.length * (CALL.tasks + 4) + 4 * kernel.lanes);
  const plan = take(callBytes.reduce((sum, bytes) => sum + bytes, 0));
  const mostInputs = live.audio.reduce((most, node) => Math.max(most, node.inputs.length), 0);
  const mixTerms = take(4 * mostInputs + 32);
  const longLoops = steps.filter(({ kernel }) => kernel.kind === "longLoop");
  const loopValues = take(16 * Math.max(0, ...longLoops.map(({ tasks }) => tasks[0]!.nodes.length)), 16);
  const firstBuffer = take(buffers.count * BUFFER_BYTES, 64);
  const frames = take(channels * BUFFER_BYTES, 64);

  const regions = new Map<number, number>();
  const addresses = live.slow.filter((node) => node.operation === "address");
  const rings = span(() => {
    for (const node of addresses) if (!node.detail!.table) regions.set(node.id, take(ringBytes(node), 64));
  });
  for (const { id, detail } of addresses) if (detail!.table) regions.set(id, take(detail!.table.byteLength));
  return {
    slots,
    awake,
    states,
    groups,
    initialOffset,
    valuesEnd,
    plan,
    mixTerms,
    loopValues,
    buffers: firstBuffer,
    frames,
    regions,
    rings,
    tables: take(0),
  };
}
