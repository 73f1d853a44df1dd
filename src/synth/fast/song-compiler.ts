import { Balancer } from "../../signal/balance.ts";
import { type Analysed, type Assembly, analyseOutputs, emit, encode } from "../../signal/compile.ts";
import type { Stage } from "../../signal/passes/stages.ts";
import { type SharedStage, shareStages } from "../../signal/shared-stages.ts";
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
  readonly #syncs: number;

  constructor(song: Song, { samples, volumes = [], onSync }: RenderOptions) {
    this.#song = song;
    this.#built = buildPatchGraph(song.patch, { bpm: song.bpm, samples, volumes, frozen: true });
    this.#whole = analyseOutputs(this.#built.graph, this.#built.outputs);
    this.#syncs = onSync ? this.#built.probes.syncs : 0;
  }

  get closers(): PatchGraph["closers"] {
    return this.#built.closers;
  }

  whole(): { compiled: CompiledPatch; assembly: Assembly } {
    const { probes, beatTimes } = this.#built;
    const assembly = emit(this.#whole);
    return { compiled: { patch: this.#song.patch, graph: encode(assembly), probes, beatTimes }, assembly };
  }

  /** For the first `frames` of a song with no `speed` unit. */
  balancer(frames: number): Balancer {
    const { analysis, channels, probes } = this.#whole;
    return new Balancer(analysis, [...channels, ...probes.slice(0, this.#syncs)], estimateWorkload(this.#song, frames));
  }

  /** `last` is for a synthesizer that plays the last stage. It cannot tell which instrument made a NaN. */
  staged(
    stages: readonly Stage[],
    spareBytes: (stage: Stage) => number,
  ): { shared: SharedStage[]; last: CompiledPatch } {
    const shared = shareStages(emit(this.#whole), stages, spareBytes);
    const graph = { bytes: new Uint8Array(), directory: shared.at(-1)!.directory };
    const probes = { syncs: this.#syncs, hasTicks: false, suspects: [] };
    return { shared, last: { patch: this.#song.patch, graph, probes, beatTimes: new Map() } };
  }
}
