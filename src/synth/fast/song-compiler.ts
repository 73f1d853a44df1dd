import { Balancer } from "../../signal/balance.ts";
import { type Analysed, type Assembly, analyseOutputs, emit, encode } from "../../signal/compile.ts";
import type { Stage } from "../../signal/passes/stages.ts";
import { type SharedStage, type SharingOptions, shareStages } from "../../signal/shared-stages.ts";
import type { Song } from "../../song/types.ts";
import type { RenderOptions } from "../render-song.ts";
import type { CompiledPatch } from "./compile-patch.ts";
import { buildPatchGraph, type PatchGraph } from "./patch-graph.ts";
import { estimateWorkload } from "./workload.ts";

/** Compiles a checked song for one render, exactly as `renderSong` would, but a step at a time. */
export class SongCompiler {
  readonly #song: Song;
  readonly #built: PatchGraph;
  readonly #whole: Analysed;
  /** How many sync values the caller wants. */
  readonly syncs: number;

  constructor(song: Song, { samples, volumes = [], onSync }: RenderOptions) {
    this.#song = song;
    this.#built = buildPatchGraph(song.patch, { bpm: song.bpm, samples, volumes, frozen: true });
    this.#whole = analyseOutputs(this.#built.graph, this.#built.outputs);
    this.syncs = onSync ? this.#built.probes.syncs : 0;
  }

  get closers(): PatchGraph["closers"] {
    return this.#built.closers;
  }

  whole(): { compiled: CompiledPatch; assembly: Assembly } {
    const { probes, beatTimes } = this.#built;
    const assembly = emit(this.#whole);
    return { compiled: { patch: this.#song.patch, graph: encode(assembly), probes, beatTimes }, assembly };
  }

  /** For a song with no `speed` unit, of which `frames` are to be played. */
  balancer(cues: Int32Array, frames: number): Balancer {
    const { analysis, channels, probes } = this.#whole;
    const workload = estimateWorkload(this.#song.patch, cues, frames);
    return new Balancer(analysis, [...channels, ...probes.slice(0, this.syncs)], workload);
  }

  staged(stages: readonly Stage[], spareBytes: SharingOptions["spareBytes"]): SharedStage[] {
    return shareStages(emit(this.#whole), stages, { probes: this.syncs, spareBytes });
  }
}
