import type { Kernel } from "../passes/share.ts";
import { and, type Code, choose, get, int, set, stepUntil, toBytes } from "../wasm/code.ts";
import type { FunctionBuilder } from "../wasm/module.ts";
import { KernelWriter } from "./kernel-writer.ts";
import { FOUR, LoopVector } from "./loop-vector.ts";

/** In a longer loop, moving values in and out lane by lane is a small part of the work, and unrolling only adds code. */
const MOST_NODES_UNROLLED = 64;

/** How many fours of samples make one pass of the unrolled loop; 0 if there is none. */
function foursPerPass({ nodes }: KernelWriter): number {
  if (nodes.length > MOST_NODES_UNROLLED) return 0;
  // A wave is a long chain of operations, and it takes eight side by side to keep the processor busy.
  return nodes.length <= MOST_NODES_UNROLLED / 2 && nodes.some((node) => node.isBundle) ? 2 : 1;
}

/** Work with feedback, sample by sample. Returns a function for one task, or one each for 4, 8, … tasks side by side. */
export function loopKernel(kernel: Kernel, slots: Int32Array): FunctionBuilder[] {
  const writer = new KernelWriter(kernel, slots);
  const { position, end } = writer;
  const fours = foursPerPass(writer);
  const passesEnd = writer.builder.local();
  const passes: Code[] = [];
  const singles: Code[] = [];
  const saves: Code[] = [];
  let mayUnroll = int(1);

  return Array.from({ length: Math.ceil(kernel.lanes / 4) }, (_, index) => {
    const vector = new LoopVector(writer, kernel.lanes === 1 ? [0] : FOUR.map((lane) => 4 * index + lane));
    singles.push(toBytes(vector.single()));
    saves.push(toBytes(vector.saveStates()));
    const oneByOne = stepUntil(position, get(end), 4, singles);
    if (fours === 0) return writer.finish(oneByOne, saves);
    passes.push(toBytes(kernel.lanes === 1 ? vector.severalAlone(fours) : vector.fourPacked()));
    mayUnroll = vector.conditions.reduce(and, mayUnroll);
    return writer.finish(
      set(passesEnd, choose(mayUnroll, and(get(end), int(-16 * fours)), int(0))),
      stepUntil(position, get(passesEnd), 16 * fours, passes),
      oneByOne,
      saves,
    );
  });
}
