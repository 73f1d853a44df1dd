import type { Assembly, Directory } from "./compile.ts";
import { MIX } from "./emit/records.ts";
import { PORT, spanRunner } from "./emit/span.ts";
import { CELL, SILENCE, SLEEPER, TASK } from "./memory-map.ts";
import type { Span } from "./passes/layout.ts";
import type { Stage } from "./passes/stages.ts";
import { PAGE_BYTES } from "./wasm/module.ts";

/** A stage that any thread can run: the whole graph's code, on a shared memory whose tables leave out all other work. */
export interface SharedStage {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  directory: Directory;
  /** How many channels it takes and gives. Those of the last stage are the audio, interleaved, and then the probes. */
  inputs: number;
  outputs: number;
  /** Before a span, point each cursor at the place of its channel. The channels count from the inputs on. */
  ports: { cursor: number; channel: number }[];
  portRecords: Span;
  /** Where the bytes start that were asked for besides. */
  spare: number;
}

export interface SharingOptions {
  /** How many of the probes the last stage gives. */
  probes: number;
  spareBytes(inputs: number, outputs: number): number;
}

interface Port {
  source: number;
  cursor: number;
  channels: number;
}

/** Byte offsets past the module's own memory: a weight of 1, a cell that stays silent, and a cell for each port. */
const EXTRA = { one: 0, silentCell: 4, portCells: 8 } as const;

const portCell = (extra: number, index: number): number => extra + EXTRA.portCells + CELL.bytes * index;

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
function shareMixes(words: Int32Array, { analysis, records }: Assembly, stage: Stage, extra: number): void {
  new Float32Array(words.buffer)[(extra + EXTRA.one) / 4] = 1;
  words[(extra + EXTRA.silentCell + CELL.current) / 4] = SILENCE;
  for (const [mix, { first, end }] of stage.shares) {
    const terms = (records.addressOf.get(analysis.tasks.taskOf[mix.id]!)! + MIX.terms) / 4;
    for (let term = 0; 2 * term < mix.inputs.length; term++) {
      if (term < first || term >= end) words[terms + 2 * term] = extra + EXTRA.silentCell;
    }
    if (first > 0) words.set([portCell(extra, stage.inputs.indexOf(mix)), extra + EXTRA.one], terms);
  }
}

/** Mixes are read and summed in place. The results of the last stage are copied out after each block. */
function findPorts({ records, directory }: Assembly, stage: Stage, extra: number, probes: number | undefined): Port[] {
  const ports: Port[] = [];
  const add = (source: number, cursor: number, channels = 1): unknown => ports.push({ source, cursor, channels });
  const ownCell = (): number => portCell(extra, ports.length);
  for (const _ of stage.inputs) add(ownCell() + CELL.current, ownCell() + CELL.current);
  for (const { id } of stage.outputs) add(records.cells[id]! + CELL.current, records.cells[id]! + CELL.buffer);
  if (probes === undefined) return ports;
  add(ownCell() + CELL.current, ownCell() + CELL.buffer, directory.channels);
  for (const cell of directory.probes.slice(0, probes)) add(cell + CELL.current, ownCell() + CELL.buffer);
  return ports;
}

function writePorts(words: Int32Array, ports: readonly Port[], start: number): SharedStage["ports"] {
  let next = 0;
  return ports.map(({ source, cursor, channels }, index) => {
    const record = start + PORT.bytes * index;
    words[(record + PORT.source) / 4] = source;
    words[(record + PORT.cursor) / 4] = cursor;
    words[(record + PORT.frameBytes) / 4] = 4 * channels;
    next += channels;
    return { cursor, channel: next - channels };
  });
}

/** The stages share one module, so the graph is compiled once, and V8 optimises it once. */
export function shareStages(assembly: Assembly, stages: readonly Stage[], options: SharingOptions): SharedStage[] {
  const { records } = assembly;
  assembly.module.add(spanRunner(assembly.module.exports.get("run")!), "runSpan");
  const module = new WebAssembly.Module(assembly.module.encode({ sharesMemory: true }));
  // Names of states serve only to swap programs, and would take long to post.
  const directory = { ...assembly.directory, namedStates: new Map(), namedRings: new Map() };
  const extra = assembly.module.memoryBytes;
  return stages.map((stage) => {
    const isLast = stage === stages.at(-1);
    const found = findPorts(assembly, stage, extra, isLast ? options.probes : undefined);
    const start = portCell(extra, found.length);
    const portRecords = { start, end: start + PORT.bytes * found.length };
    const inputs = stage.inputs.length;
    const outputs = found.reduce((sum, { channels }) => sum + channels, 0) - inputs;
    const spare = Math.ceil(portRecords.end / 64) * 64;
    const pages = Math.ceil((spare + options.spareBytes(inputs, outputs)) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });

    for (const { address, bytes } of assembly.module.segments) new Uint8Array(memory.buffer).set(bytes, address);
    const words = new Int32Array(memory.buffer);
    records.addressOf.forEach((address, task) => {
      if (!stage.tasks.has(task)) words[(address + TASK.mask) / 4] = 0;
    });
    skipSleepers(words, assembly, stage);
    shareMixes(words, assembly, stage, extra);
    if (isLast) words[found[inputs]!.source / 4] = directory.frames;
    return { module, memory, directory, inputs, outputs, ports: writePorts(words, found, start), portRecords, spare };
  });
}
