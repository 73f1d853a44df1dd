import { BLOCK_BYTES, BLOCK_FRAMES, CELL, HEADER, TASK } from "../memory-map.ts";
import type { Kernel } from "../passes/share.ts";
import {
  add,
  advance,
  and,
  below,
  type Code,
  copyMemory,
  doWhile,
  get,
  int,
  loadAt,
  shiftLeft,
  store,
  subtract,
  when,
} from "../wasm/code.ts";
import type { FunctionBuilder } from "../wasm/module.ts";
import { laneOf, loadVector, storeVector } from "../wasm/vector.ts";
import { KernelWriter, type Source } from "./kernel-writer.ts";

const scalars = (sources: readonly Source[], uniforms: readonly Code[]): Code[] =>
  sources.map(({ index }) => laneOf(uniforms[index]!, 0));

/** Where in a ring the frame lies that is `age` frames older than the block's first. */
export const ringPointer = (start: Code, mask: Code, age: Code): Code =>
  add(start, shiftLeft(and(subtract(loadAt(HEADER.clock), age), mask), 2));

function mirrorFirstBlock(start: Code, mask: Code): Code {
  const ringEnd = add(start, shiftLeft(add(mask, int(1)), 2));
  const wroteFirstBlock = below(and(loadAt(HEADER.clock), mask), int(BLOCK_FRAMES));
  return when(wroteFirstBlock, copyMemory(ringEnd, start, int(BLOCK_BYTES)));
}

/** Work without feedback, with four samples to a vector. It may run up to three frames past the end of the block. */
export function streamKernel(kernel: Kernel, slots: Int32Array): FunctionBuilder {
  const writer = new KernelWriter(kernel, slots);
  const record = writer.record(0);
  const uniforms = writer.loadUniforms([record]);
  const reads = writer.readPointers(record).map((pointer) => loadVector(writer.at(pointer)));
  const { code, vectorOf } = writer.evaluate({ reads, uniforms, remembered: () => [] });

  const writes = writer
    .outputPointers(record)
    .map((pointer, output) =>
      storeVector(writer.at(pointer), 0, vectorOf({ from: "node", index: kernel.outputs[output]! })),
    );
  const mirrors: Code[] = [];
  writer.nodes.forEach((node, position) => {
    if (node.operation !== "store") return;
    const sources = writer.sources[position]!;
    const [start, mask] = scalars(sources.slice(0, 2), uniforms) as [Code, Code];
    writes.push(storeVector(writer.at(get(writer.keep(ringPointer(start, mask, int(0))))), 0, vectorOf(sources[2]!)));
    mirrors.push(mirrorFirstBlock(start, mask));
  });
  const more = below(get(writer.position), get(writer.end));
  return writer.finish(doWhile([code, writes, advance(writer.position, 16)], more), mirrors);
}

/** Copies nothing: it points the tap's readers into the ring. */
export function tapKernel(kernel: Kernel, slots: Int32Array): FunctionBuilder {
  const writer = new KernelWriter(kernel, slots);
  const record = writer.record(0);
  const [start, mask, age] = scalars(writer.sources[0]!, writer.loadUniforms([record])) as [Code, Code, Code];
  return writer.finish(store(record, TASK.outputs + CELL.current, ringPointer(start, mask, age)));
}
