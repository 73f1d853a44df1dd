import { checkWhole } from "../../audio/quantities.ts";
import type { MonoSignal } from "../tensor.ts";
import { buildKernel, type KernelOptions } from "./kernel.ts";

/** About six seconds at 44.1 kHz. */
export const LONGEST_DFT: number = 2 ** 18;

/**
 * Transforms several frames of one size at a time, a frame to each lane. Results lie with the lane changing fastest,
 * and last until the next `run`.
 */
export class FrameTransform {
  readonly size: number;
  readonly bins: number;
  readonly lanes: number;
  /** [bins, lanes] */
  readonly power: MonoSignal;
  /** [bins, real and imaginary, lanes]; empty unless `complex` was asked for. */
  readonly spectrum: MonoSignal;
  /** [bands, lanes] */
  readonly bands: MonoSignal;
  /** With `decibels`: a gain to add to the bands, and a floor to raise them to. */
  readonly scaling: MonoSignal;
  readonly run: () => void;
  readonly #frames: MonoSignal[];

  constructor(
    size: number,
    { precision = "double", window, bands = [], complex = false, decibels = false }: Partial<KernelOptions> = {},
  ) {
    this.size = checkWhole("the size of a DFT", size, 1, LONGEST_DFT);
    this.bins = Math.floor(size / 2) + 1;
    const kernel = buildKernel(size, { precision, window, bands, complex, decibels });
    const { exports } = new WebAssembly.Instance(kernel.module);
    const { buffer } = exports.memory as WebAssembly.Memory;
    const view = (address: number, length: number): MonoSignal =>
      precision === "double" ? new Float64Array(buffer, address, length) : new Float32Array(buffer, address, length);
    this.lanes = kernel.frames.length;
    this.#frames = kernel.frames.map((address) => view(address, size));
    this.power = view(kernel.power, this.bins * this.lanes);
    this.spectrum = view(kernel.spectrum, complex ? 2 * this.bins * this.lanes : 0);
    this.bands = view(kernel.bands, bands.length * this.lanes);
    this.scaling = view(kernel.scaling, 2);
    this.run = exports.run as () => void;
  }

  /** Puts the samples from `start` on into a lane. What lies outside the signal is 0. */
  load(lane: number, signal: MonoSignal, start: number): void {
    const frame = this.#frames[lane]!;
    const from = Math.max(start, 0);
    const to = Math.min(start + this.size, signal.length);
    if (to - from < this.size) frame.fill(0);
    if (to > from) frame.set(signal.subarray(from, to), from - start);
  }

  /** Transforms `count` frames, and calls `take` for each while its results lie in `lane`. */
  each(
    signal: MonoSignal,
    count: number,
    startOf: (frame: number) => number,
    take: (frame: number, lane: number) => void,
  ): void {
    for (let first = 0; first < count; first += this.lanes) {
      const used = Math.min(this.lanes, count - first);
      for (let lane = 0; lane < used; lane++) this.load(lane, signal, startOf(first + lane));
      this.run();
      for (let lane = 0; lane < used; lane++) take(first + lane, lane);
    }
  }
}
