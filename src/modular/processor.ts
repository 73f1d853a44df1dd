import { type CompiledGraph, compile } from "../signal/compile.ts";
import { Graph } from "../signal/graph.ts";
import { BLOCK_FRAMES } from "../signal/memory-map.ts";
import { Program } from "../signal/program.ts";
import type { Signal } from "../signal/signal.ts";
import { plainScope, withScope } from "./scope.ts";

export type { Signal };

/** Builds one node from audio inputs and controls, which it asks for by name. */
export type BuildProcessor = (ports: { input(name: string): Signal; control(name: string): Signal }) => Signal;

/** A node compiled by itself, for a host that moves blocks between nodes. */
export type ProcessorDesign = CompiledGraph;

const STARTED = " started";

export function designProcessor(build: BuildProcessor, sampleRate: number): ProcessorDesign {
  const graph = new Graph();
  const started = graph.control(STARTED);
  const ports = { input: (name: string) => graph.input(name), control: (name: string) => graph.control(name) };
  const scope = { ...plainScope(graph, sampleRate), started, held: started };
  const output = graph.within(graph.group(), () => withScope(scope, () => build(ports)));
  return compile(graph, { channels: [output] });
}

/** One running copy of a design, which gives blocks of a fixed length that divides 256. */
export class Processor {
  /** How many frames `rewind` can take back. */
  static readonly REWINDABLE_FRAMES: number = BLOCK_FRAMES;

  readonly #program: Program;
  readonly #output: Float32Array;
  readonly #inputs = new Map<string, Float32Array>();
  readonly #controls = new Map<string, number>();

  constructor(design: ProcessorDesign, frames: number) {
    this.#program = new Program(design);
    this.#output = this.#program.block.subarray(0, frames);
  }

  /** Where to put an input before `run`. */
  input(name: string): Float32Array {
    let samples = this.#inputs.get(name);
    if (!samples) {
      samples = this.#program.input(name)?.subarray(0, this.#output.length) ?? new Float32Array(this.#output.length);
      this.#inputs.set(name, samples);
    }
    return samples;
  }

  set(name: string, value: number): void {
    if (this.#controls.get(name) === value) return;
    this.#controls.set(name, value);
    this.#program.set(name, value);
  }

  /** Starts a note. */
  strike(): void {
    this.#program.set(STARTED, 1);
    this.#program.resetGroup(0);
  }

  /** Writes the next block. If that has NaN or infinity in it, the node is emptied and the result is false. */
  run(output: Float32Array): boolean {
    const isSound = this.#program.step(this.#output.length) === this.#output.length;
    if (isSound) output.set(this.#output);
    else this.#program.reset();
    return isSound;
  }

  /** Remembers this moment for `rewind`. */
  mark(): void {
    this.#program.prepareUndo();
  }

  rewind(): void {
    this.#program.undoStep();
    this.#controls.clear();
  }
}
