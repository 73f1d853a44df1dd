import type { Kernel } from "../passes/share.ts";
import { and, type Code, choose, get, int, stepUntil } from "../wasm/code.ts";
import type { FunctionBuilder } from "../wasm/module.ts";
import { KernelWriter } from "./kernel-writer.ts";
import { FOUR, LoopVector } from "./loop-vector.ts";

/** In a longer loop, moving values in and out lane by lane is a small part of the work, and unrolling only adds code. */
const MOST_NODES_UNROLLED = 64;

/** Work with feedback, sample by sample, for `lanes` tasks at once: 1, or a multiple of 4. */
export function loopKernel(kernel: Kernel, slots: Int32Array, lanes: number): FunctionBuilder {
  const writer = new KernelWriter(kernel, slots);
  const vectors = Array.from(
    { length: Math.ceil(lanes / 4) },
    (_, vector) => new LoopVector(writer, lanes === 1 ? [0] : FOUR.map((lane) => 4 * vector + lane)),
  );
  const loops: Code[] = [];
  if (writer.nodes.length <= MOST_NODES_UNROLLED) {
    // A wave is a long chain of operations, and it takes eight side by side to keep the processor busy.
    const fours = writer.nodes.some((node) => node.isBundle) && writer.nodes.length <= MOST_NODES_UNROLLED / 2 ? 2 : 1;
    const passes = vectors.map((vector) =>
      lanes === 1 ? { code: vector.severalAlone(fours), conditions: [] } : vector.fourPacked(),
    );
    const isAllowed = passes.flatMap((pass) => pass.conditions).reduce<Code>((all, next) => and(all, next), int(1));
    const wholePassesEnd = get(writer.keep(choose(isAllowed, and(get(writer.end), int(-16 * fours)), int(0))));
    loops.push(
      stepUntil(
        writer.position,
        wholePassesEnd,
        16 * fours,
        passes.map((pass) => pass.code),
      ),
    );
  }
  const oneSample = vectors.map((vector) => vector.single());
  loops.push(stepUntil(writer.position, get(writer.end), 4, oneSample));
  return writer.finish(
    loops,
    vectors.map((vector) => vector.saveStates()),
  );
}
