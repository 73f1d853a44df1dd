import type { Assembly, Directory } from "./compile.ts";
import { MIX } from "./emit/records.ts";
import { CELL, SILENCE, SLEEPER, TASK } from "./memory-map.ts";
import type { Stage } from "./passes/stages.ts";
import { PAGE_BYTES } from "./wasm/module.ts";

/** A stage that any thread can run: the whole graph's code, on a shared memory whose tables leave out all other work. */
export interface SharedStage {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  directory: Directory;
  /** Point each input's cell at its samples before a block, and each output's at a buffer. */
  inputCells: number[];
  outputCells: number[];
  /** Where the bytes start that were asked for besides. */
  spare: number;
}

/** Byte offsets past the module's own memory: a weight of 1, a cell that stays silent, and the cells of the inputs. */
const EXTRA = { one: 0, silentCell: 4, inputCells: 8 } as const;

/** Makes the runtime pass over each run of sleepers that the stage does not watch, in one step. */
function skipSleepers(words: Int32Array, { analysis, records }: Assembly, stage: Stage): void {
  let address = records.sleepers.start;
  let skipper: number | undefined;
  for (const sleeper of analysis.silence.sleepers) {
    const end = words[(address + SLEEPER.end) / 4]!;
    skipper = stage.sleepers.has(sleeper) ? undefined : (skipper ?? address);
    if (skipper !== undefined) {
      // It becomes a tail that has no bit and that nothing wakes.
      words[(skipper + SLEEPER.bit) / 4] = 0;
      words[(skipper + SLEEPER.inputs) / 4] = 0;
      words[(skipper + SLEEPER.threshold) / 4] = 1;
      words[(skipper + SLEEPER.end) / 4] = end;
    }
    address = end;
  }
}

/** Silences the terms of other stages. The sum so far takes the place of the first, at a weight of 1. */
function shareMixes(words: Int32Array, { analysis, records }: Assembly, stage: Stage, extra: number): number[] {
  new Float32Array(words.buffer)[(extra + EXTRA.one) / 4] = 1;
  words[(extra + EXTRA.silentCell + CELL.current) / 4] = SILENCE;
  const inputCells = stage.inputs.map((_, index) => extra + EXTRA.inputCells + CELL.bytes * index);
  for (const [mix, { first, end }] of stage.shares) {
    const terms = (records.addressOf.get(analysis.tasks.taskOf[mix.id]!)! + MIX.terms) / 4;
    for (let term = 0; 2 * term < mix.inputs.length; term++) {
      if (term < first || term >= end) words[terms + 2 * term] = extra + EXTRA.silentCell;
    }
    if (first > 0) words.set([inputCells[stage.inputs.indexOf(mix)]!, extra + EXTRA.one], terms);
  }
  return inputCells;
}

/** The stages share one module, so the graph is compiled once, and V8 optimises it once. */
export function shareStages(
  assembly: Assembly,
  stages: readonly Stage[],
  spareBytes: (stage: Stage) => number,
): SharedStage[] {
  const { records } = assembly;
  const module = new WebAssembly.Module(assembly.module.encode({ sharesMemory: true }));
  // Names of states serve only to swap programs, and would take long to post.
  const directory = { ...assembly.directory, namedStates: new Map(), namedRings: new Map() };
  const extra = assembly.module.memoryBytes;
  return stages.map((stage) => {
    const spare = Math.ceil((extra + EXTRA.inputCells + CELL.bytes * stage.inputs.length) / 64) * 64;
    const pages = Math.ceil((spare + spareBytes(stage)) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    for (const { address, bytes } of assembly.module.segments) new Uint8Array(memory.buffer).set(bytes, address);
    const words = new Int32Array(memory.buffer);
    records.addressOf.forEach((address, task) => {
      if (!stage.tasks.has(task)) words[(address + TASK.mask) / 4] = 0;
    });
    skipSleepers(words, assembly, stage);
    const inputCells = shareMixes(words, assembly, stage, extra);
    const outputCells = stage.outputs.map(({ id }) => records.cells[id]!);
    return { module, memory, directory, inputCells, outputCells, spare };
  });
}
