import { CONSTANT_WORDS, compileKernel, type Kernel } from "./kernel.ts";
import type { SpikingLayer } from "./spiking-layer.ts";
import type { SpikingPath } from "./spiking-path.ts";
import { SETTINGS, type StateName, stateVariables } from "./state.ts";

/** Cycles from a spike to its arrival. */
export const DELAY = 3;
const MOST_WORDS = 2 ** 28;

export const padded = (count: number): number => 4 * Math.ceil(count / 4);

/** A path's weights by sender, each row reaching from its first receiver to its last, so that a spike is one addition. */
export interface Rows {
  /** Where each sender's row starts, and after them where the last ends. */
  starts: Int32Array;
  firstReceivers: Int32Array;
}

function planRows({ connections: { starts, senders }, sender, receiver }: SpikingPath, start: number): Rows {
  const firstReceivers = new Int32Array(sender.unitCount);
  const ends = new Int32Array(sender.unitCount);
  for (let unit = 0; unit < receiver.unitCount; unit++) {
    for (const from of senders.subarray(starts[unit], starts[unit + 1])) {
      if (ends[from] === 0) firstReceivers[from] = unit & ~3;
      ends[from] = padded(unit + 1);
    }
  }
  const rowStarts = [start];
  for (const [from, end] of ends.entries()) rowStarts.push(rowStarts[from]! + end - firstReceivers[from]!);
  checkSize(rowStarts.at(-1)!);
  return { starts: Int32Array.from(rowStarts), firstReceivers };
}

function checkSize(words: number): void {
  if (words > MOST_WORDS) throw new RangeError("a spiking network can use at most 1 GB; make its layers smaller");
}

/** Where everything is in the kernel's memory, in words. Each variable holds all layers and patterns in one run. */
export class Memory {
  readonly kernel: Kernel;
  readonly words: Float32Array;
  /** The words of one variable. */
  readonly span: number;
  readonly at: Readonly<Record<StateName, number>>;
  /** Excitation on its way, a span for each cycle of delay; then the same for inhibition. */
  readonly transit: number;
  readonly layerStarts: Map<SpikingLayer, number> = new Map();
  readonly settings: number;
  readonly rows: Map<SpikingPath, Rows> = new Map();

  constructor(layers: readonly SpikingLayer[], paths: readonly SpikingPath[], parallel: number) {
    let span = 0;
    for (const layer of layers) {
      this.layerStarts.set(layer, span);
      span += parallel * padded(layer.unitCount);
    }
    const names = Object.keys(stateVariables());
    this.span = span;
    this.at = Object.fromEntries(names.map((name, index) => [name, CONSTANT_WORDS + index * span])) as typeof this.at;
    this.transit = CONSTANT_WORDS + names.length * span;
    this.settings = this.transit + 2 * DELAY * span;
    let end = this.settings + padded(SETTINGS.length * layers.length * parallel);
    checkSize(end);
    for (const path of paths) {
      this.rows.set(path, planRows(path, end));
      end = this.rows.get(path)!.starts.at(-1)!;
    }
    this.kernel = compileKernel((name) => 4 * this.at[name], 4 * end);
    this.words = new Float32Array(this.kernel.memory.buffer);
    for (const [layer, start] of this.layerStarts) {
      const length = parallel * padded(layer.unitCount);
      layer.keepStateIn((name) => this.words.subarray(this.at[name] + start, this.at[name] + start + length));
    }
  }

  /** Copies a path's weights, scaled, to its rows. */
  loadWeights(path: SpikingPath): void {
    const { words } = this;
    const { starts: rowStarts, firstReceivers } = this.rows.get(path)!;
    const { starts, senders } = path.connections;
    const [weights, scale] = [path.values("Wt"), path.conductanceScale];
    for (let unit = 0; unit < path.receiver.unitCount; unit++) {
      for (let at = starts[unit]!, end = starts[unit + 1]!; at < end; at++) {
        const from = senders[at]!;
        // The contrast can leave a weight so small that adding it would be slow.
        words[rowStarts[from]! + unit - firstReceivers[from]!] = weights[at]! < 1e-12 ? 0 : scale * weights[at]!;
      }
    }
  }
}
