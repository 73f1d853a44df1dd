import { addControlUpdate } from "./emit/controls.ts";
import { firstValues } from "./emit/first-values.ts";
import { longLoopKernel } from "./emit/long-loop-kernel.ts";
import { loopKernel } from "./emit/loop-kernel.ts";
import { mixKernel } from "./emit/mix-kernel.ts";
import { type Records, writeRecords } from "./emit/records.ts";
import { addRuntime } from "./emit/runtime.ts";
import { streamKernel, tapKernel } from "./emit/stream-kernel.ts";
import { type Graph, single } from "./graph.ts";
import { BUFFER_BYTES } from "./memory-map.ts";
import { type Analysis, analyse } from "./passes/analyse.ts";
import { type Layout, layOut, type Span } from "./passes/layout.ts";
import { prune } from "./passes/prune.ts";
import type { Kernel } from "./passes/share.ts";
import type { Operand, Signal } from "./signal.ts";
import { type FunctionBuilder, ModuleBuilder } from "./wasm/module.ts";

export interface Outputs {
  /** The audio, which a program gives interleaved. */
  channels: readonly Operand[];
  /** More signals that can be read after each block. */
  probes?: readonly Operand[];
}

/** @internal Where a program keeps what its host reads and writes. Addresses are in bytes. */
export interface Directory extends Pick<Layout, "awake" | "states" | "groups" | "initialOffset" | "valuesEnd"> {
  frames: number;
  rings: Span;
  sleepers: Span;
  channels: number;
  /** The cell of each probe. */
  probes: number[];
  controls: Map<string, number>;
  inputs: Map<string, number>;
  namedStates: Map<string, Span>;
  namedRings: Map<string, Span & { longest: number }>;
}

/** A compiled graph. It is plain data, so it can be made on one thread and posted to another. */
export interface CompiledGraph {
  /** A WebAssembly module with no imports. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** @internal */
  readonly directory: Directory;
  /** @internal The exports of an instance that exists already, to run in place of the bytes. */
  readonly runtime?: WebAssembly.Exports;
}

/** A compiled graph before it is encoded, for those who add to the module or explain it. */
export interface Assembly {
  module: ModuleBuilder;
  directory: Directory;
  analysis: Analysis;
  layout: Layout;
  records: Records;
}

function functionsOf(kernel: Kernel, layout: Layout, first: number): FunctionBuilder[] {
  const { slots, mixTerms } = layout;
  switch (kernel.kind) {
    case "input":
      return [];
    case "mix":
      return [mixKernel(mixTerms)];
    case "tap":
      return [tapKernel(kernel, slots)];
    case "stream":
      return [streamKernel(kernel, slots)];
    case "longLoop":
      return longLoopKernel(kernel, layout, first);
    case "loop":
      return loopKernel(kernel, slots);
  }
}

function findNames({ live, buffers }: Analysis, layout: Layout, directory: Directory): void {
  const named = live.slow.concat(live.audio).filter((node) => node.detail?.name !== undefined);
  for (const { id, operation, isBundle, detail = {} } of named) {
    const name = detail.name!;
    const start = layout.regions.get(id) ?? layout.slots[id]!;
    if (operation === "control") directory.controls.set(name, start);
    if (operation === "input") directory.inputs.set(name, layout.buffers + buffers.bufferOf[id]! * BUFFER_BYTES);
    if (operation === "state") directory.namedStates.set(name, { start, end: start + (isBundle ? 16 : 4) });
    if (operation === "address")
      directory.namedRings.set(name, { start, end: start + 4 * detail.ringFrames!, longest: detail.longest! });
  }
}

/** Outputs as audio signals, and what the passes made of the graph behind them. */
export interface Analysed {
  graph: Graph;
  channels: Signal[];
  probes: Signal[];
  analysis: Analysis;
}

export function analyseOutputs(graph: Graph, outputs: Outputs): Analysed {
  const toAudio = (output: Operand): Signal => graph.audio(single(graph.signal(output), "an output"));
  const [channels, probes] = [outputs.channels.map(toAudio), (outputs.probes ?? []).map(toAudio)];
  return { graph, channels, probes, analysis: analyse(prune(graph, [...channels, ...probes])) };
}

export const assemble = (graph: Graph, outputs: Outputs): Assembly => emit(analyseOutputs(graph, outputs));

export function emit({ graph, channels, probes, analysis }: Analysed): Assembly {
  const layout = layOut(analysis, graph.groups.length, channels.length);

  const module = new ModuleBuilder();
  const firstFunctions = new Map<Kernel, number>();
  for (const kernel of analysis.kernels) {
    firstFunctions.set(kernel, module.functions.length);
    for (const builder of functionsOf(kernel, layout, module.functions.length)) module.add(builder);
  }
  const records = writeRecords(analysis, layout, firstFunctions);
  const cells = [...channels, ...probes].map((output) => records.cells[output.id]!);
  const updateControls = addControlUpdate(module, analysis.live.slow, layout.slots);
  addRuntime(module, layout, records, updateControls, cells.slice(0, channels.length));
  const recordBytes = new Uint8Array(Int32Array.from(records.words).buffer);
  module.segments.push(...firstValues(analysis.live, layout), { address: layout.tables, bytes: recordBytes });
  module.memoryBytes = layout.tables + recordBytes.length;

  const { awake, states, groups, initialOffset, valuesEnd, frames, rings } = layout;
  const directory: Directory = {
    ...{ awake, states, groups, initialOffset, valuesEnd, frames, rings },
    sleepers: records.sleepers,
    channels: channels.length,
    probes: cells.slice(channels.length),
    controls: new Map(),
    inputs: new Map(),
    namedStates: new Map(),
    namedRings: new Map(),
  };
  findNames(analysis, layout, directory);
  return { module, directory, analysis, layout, records };
}

export const encode = ({ module, directory }: Assembly): CompiledGraph => ({ bytes: module.encode(), directory });

/** Compiles what the outputs depend on to WebAssembly SIMD. */
export function compile(graph: Graph, outputs: Outputs): CompiledGraph {
  return encode(assemble(graph, outputs));
}
