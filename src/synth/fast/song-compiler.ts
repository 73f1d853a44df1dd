import { type Cut, findCuts } from "../../signal/balance.ts";
import { type Analysed, type Assembly, analyseOutputs, emit, encode } from "../../signal/compile.ts";
import { compileStages } from "../../signal/stages.ts";
import type { Song } from "../../song/types.ts";
import type { RenderOptions } from "../render-song.ts";
import type { CompiledPatch } from "./compile-patch.ts";
import { buildPatchGraph, type PatchGraph } from "./patch-graph.ts";
import { estimateWorkload } from "./workload.ts";

/** One stage of a song's patch. Each is driven by a sequencer of its own. */
export interface PatchStage {
  compiled: CompiledPatch;
  inputs: string[];
}

/** Compiles a checked song for one render, exactly as `renderSong` would, but a step at a time. */
export class SongCompiler {
  readonly #song: Song;
  readonly #built: PatchGraph;
  readonly #whole: Analysed;

  constructor(song: Song, { samples, volumes = [] }: RenderOptions) {
    this.#song = song;
    this.#built = buildPatchGraph(song.patch, { bpm: song.bpm, samples, volumes, frozen: true });
    this.#whole = analyseOutputs(this.#built.graph, this.#built.outputs);
  }

  get closers(): PatchGraph["closers"] {
    return this.#built.closers;
  }

  whole(): { compiled: CompiledPatch; assembly: Assembly } {
    const { probes, beatTimes } = this.#built;
    const assembly = emit(this.#whole);
    return { compiled: { patch: this.#song.patch, graph: encode(assembly), probes, beatTimes }, assembly };
  }

  cuts(frames: number, mostStages: number): Cut[] {
    return findCuts(this.#whole, estimateWorkload(this.#song, frames), mostStages);
  }

  /** Of a song with no `speed` unit. The stages cannot tell which instrument made a NaN. */
  stages(firstVoices: readonly number[], withSync: boolean): PatchStage[] {
    const syncs = this.#whole.probes.slice(0, withSync ? this.#built.probes.syncs : 0);
    return compileStages(this.#whole, syncs, firstVoices).map(({ graph, inputs }, index) => {
      const probes = { syncs: index === firstVoices.length - 1 ? syncs.length : 0, hasTicks: false, suspects: [] };
      return { compiled: { patch: this.#song.patch, graph, probes, beatTimes: new Map() }, inputs };
    });
  }
}
