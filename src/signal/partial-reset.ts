import type { CompiledGraph } from "./compile.ts";
import type { Program } from "./program.ts";

/**
 * Returns what resets a group but for some named states. Unlike persistent states, those stand still while nobody
 * listens, and so does all that feeds them.
 */
export function partialReset(
  program: Program,
  { directory }: CompiledGraph,
  group: number,
  spared: readonly string[],
): () => void {
  const words = new Int32Array(program.runtime.memory.buffer);
  const indexes = spared.flatMap((name) => directory.namedStates.get(name) ?? []).map(({ start }) => start / 4);
  return () => {
    const values = indexes.map((index) => words[index]!);
    program.resetGroup(group);
    for (const [at, index] of indexes.entries()) words[index] = values[at]!;
  };
}
