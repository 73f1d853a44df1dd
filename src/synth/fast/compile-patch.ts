import { type CompiledGraph, compile } from "../../signal/compile.ts";
import { assertValidPatch } from "../../song/check.ts";
import type { Patch } from "../../song/types.ts";
import type { SynthesizerOptions } from "../synthesizer.ts";
import type { Settings } from "./machine.ts";
import { buildPatchGraph, type Probes } from "./patch-graph.ts";

/** A patch that is ready to play. It is plain data, so a worker can make it and post it to an AudioWorklet. */
export interface CompiledPatch {
  readonly patch: Patch;
  /** @internal */
  readonly graph: CompiledGraph;
  /** @internal */
  readonly probes: Probes;
  /** @internal For each delay time in beats, the fewest frames that it may come to. */
  readonly beatTimes: Map<number, number>;
}

export function copyPatch(patch: Patch): Patch {
  return patch.map((instrument) => ({
    ...instrument,
    units: instrument.units.map((unit) => ({
      ...unit,
      parameters: { ...unit.parameters },
      varargs: unit.varargs?.slice(),
    })),
  }));
}

/** Compiles a patch that has been checked, and keeps it. */
export function compileChecked(patch: Patch, settings: Settings): CompiledPatch {
  const { graph, outputs, probes, beatTimes } = buildPatchGraph(patch, settings);
  return { patch, graph: compile(graph, outputs), probes, beatTimes };
}

/**
 * Does the slow part of `new FastSynthesizer` or `setPatch` ahead of time. Both take the result in place of a patch.
 * @throws SongError if the patch cannot be played.
 */
export function compilePatch(patch: Patch, { bpm = 120, samples }: SynthesizerOptions = {}): CompiledPatch {
  assertValidPatch(patch);
  return compileChecked(copyPatch(patch), { bpm, samples, frozen: false, volumes: [] });
}
