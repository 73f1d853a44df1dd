import { CALL, CELL, HEADER, TASK } from "../memory-map.ts";
import type { Layout } from "../passes/layout.ts";
import type { Kernel } from "../passes/share.ts";
import { remembers, type Signal } from "../signal.ts";
import { add, type Code, call, get, int, load, loadAt, set, shiftRight, stepUntil, toBytes } from "../wasm/code.ts";
import { FunctionBuilder, I32, V128 } from "../wasm/module.ts";
import { laneOf, loadSplat, loadVector, SIMD, simd, splatInt, storeLane, storeVector } from "../wasm/vector.ts";
import { entryAddresses, expression, flushed, gatherFrom } from "./expression.ts";
import { operandOffsets } from "./records.ts";

const STATEMENTS_PER_FUNCTION = 300;

/** The parameters and the one local of each piece. */
const RECORD = 0;
const POSITION = 1;
const SCRATCH = 2;

/**
 * A loop too long for one function, such as a send that ties hundreds of voices together. It keeps every value in memory,
 * so it can be cut anywhere. Returns the kernel, which will be function `first` of the module, and then its pieces.
 */
export function longLoopKernel(kernel: Kernel, { slots, loopValues }: Layout, first: number): FunctionBuilder[] {
  const { nodes, reads } = kernel.tasks[0]!;
  const homes = new Map(nodes.map((node, index) => [node, loopValues + 16 * index]));
  const firstRead = operandOffsets(kernel).reads;
  const readOffsets = new Map(reads.map((signal, index) => [signal, firstRead + 4 * index]));
  const fromSlot = (node: Signal): Code => (node.isBundle ? loadVector : loadSplat)(int(0), slots[node.id]!);
  const toSlot = (node: Signal, value: Code): Code =>
    node.isBundle ? storeVector(int(0), slots[node.id]!, value) : storeLane(int(0), slots[node.id]!, value, 0);
  const vectorOf = (node: Signal): Code => {
    if (homes.has(node)) return loadVector(int(0), homes.get(node)!);
    if (!node.isAudio) return fromSlot(node);
    return loadSplat(add(load(load(get(RECORD), readOffsets.get(node)!), CELL.current), get(POSITION)));
  };
  const now = splatInt(add(loadAt(HEADER.clock), shiftRight(get(POSITION), 2)));
  const inRing = ({ inputs: [start, mask] }: Signal, time: Code): Code =>
    entryAddresses(vectorOf(start!), simd(SIMD.and, time, vectorOf(mask!)));

  const workOut = (node: Signal): Code => {
    if (node.operation === "state") return fromSlot(node);
    if (node.operation !== "line") return expression(node, node.inputs.map(vectorOf), SCRATCH);
    return gatherFrom(inRing(node, simd(SIMD.subtractInt, now, vectorOf(node.inputs[2]!))), 1, SCRATCH);
  };
  const remember = (node: Signal): Code => {
    const fed = vectorOf(node.inputs.at(-1)!);
    return node.operation === "state" ? toSlot(node, fed) : storeLane(laneOf(inRing(node, now), 0), 0, fed, 0);
  };
  const output = (position: number, index: number): Code => {
    const buffer = load(get(RECORD), TASK.outputs + CELL.bytes * index + CELL.buffer);
    return storeLane(add(buffer, get(POSITION)), 0, vectorOf(nodes[position]!), 0);
  };

  const entry = new FunctionBuilder();
  const [record, position] = [entry.local(), entry.local()];
  const functions = [entry];
  const inPieces = <T>(items: readonly T[], statement: (item: T, index: number) => Code): Code =>
    Array.from({ length: Math.ceil(items.length / STATEMENTS_PER_FUNCTION) }, (_, piece) => {
      const builder = new FunctionBuilder([I32, I32]);
      const start = piece * STATEMENTS_PER_FUNCTION;
      builder.local(V128);
      builder.body = toBytes(
        items.slice(start, start + STATEMENTS_PER_FUNCTION).map((item, at) => statement(item, start + at)),
      );
      return call(first + functions.push(builder) - 1, get(record), get(position));
    });
  const decaying = nodes.filter((node) => node.operation === "state" && !node.detail!.integer);
  entry.body = [
    set(record, load(get(0), CALL.tasks)),
    stepUntil(position, loadAt(HEADER.blockBytes), 4, [
      inPieces(nodes, (node) => storeVector(int(0), homes.get(node)!, workOut(node))),
      inPieces(kernel.outputs, output),
      inPieces(nodes.filter(remembers), remember),
    ]),
    inPieces(decaying, (node) => toSlot(node, flushed(fromSlot(node)))),
  ];
  return functions;
}
