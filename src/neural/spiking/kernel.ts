import { advance, get, set, stepUntil } from "../../signal/wasm/code.ts";
import { FunctionBuilder, I32, ModuleBuilder } from "../../signal/wasm/module.ts";
import { loadSplat, loadVector, SIMD, simd, storeVector } from "../../signal/wasm/vector.ts";
import { Vectors } from "./expression.ts";
import { cycleStages } from "./neuron.ts";
import { SETTINGS, type StateName } from "./state.ts";

/** The words at the start of memory that hold the kernel's constants. */
export const CONSTANT_WORDS = 128;

/** Addresses are in bytes. */
export interface Kernel {
  memory: WebAssembly.Memory;
  /** Runs one cycle for the units from `start` to `end`, counted from the start of each variable. */
  cycle(start: number, end: number, settings: number): void;
  /** Adds the floats from `start` to `end` to those at `target`. */
  accumulate(start: number, end: number, target: number): void;
}

function cycleFunction(addressOf: (name: StateName) => number): [FunctionBuilder, constants: number[]] {
  const builder = new FunctionBuilder([I32, I32, I32]);
  const [start, end, settings, unit] = [0, 1, 2, builder.local()];
  const vectors = new Vectors(builder);
  const stages = cycleStages(vectors, {
    read: (name) => vectors.keep([loadVector(get(unit), addressOf(name))]),
    write(name, value) {
      const kept = vectors.keep(value);
      vectors.statements.push(storeVector(get(unit), addressOf(name), kept));
      return kept;
    },
    setting: (name) => [loadSplat(get(settings), 4 * SETTINGS.indexOf(name))],
  });
  builder.body = stages.map((writeStage) => {
    writeStage();
    return [set(unit, get(start)), stepUntil(unit, get(end), 16, vectors.statements.splice(0))];
  });
  return [builder, vectors.constants];
}

function accumulateFunction(): FunctionBuilder {
  const builder = new FunctionBuilder([I32, I32, I32]);
  const [source, end, target] = [0, 1, 2];
  const sum = simd(SIMD.add, loadVector(get(target)), loadVector(get(source)));
  builder.body = stepUntil(source, get(end), 16, [storeVector(get(target), 0, sum), advance(target, 16)]);
  return builder;
}

export function compileKernel(addressOf: (name: StateName) => number, memoryBytes: number): Kernel {
  const module = new ModuleBuilder();
  const [cycle, constants] = cycleFunction(addressOf);
  module.add(cycle, "cycle");
  module.add(accumulateFunction(), "accumulate");
  module.segments.push({ address: 0, bytes: new Uint8Array(Float32Array.from(constants).buffer) });
  module.memoryBytes = memoryBytes;
  return new WebAssembly.Instance(new WebAssembly.Module(module.encode())).exports as unknown as Kernel;
}
