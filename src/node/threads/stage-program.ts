import { Program } from "../../signal/program.ts";
import type { Song } from "../../song/types.ts";
import type { PatchStage } from "../../synth/fast/song-compiler.ts";
import { FrameQueue, type QueueMemory } from "./frame-queue.ts";

export interface StageLinks {
  from?: QueueMemory | undefined;
  to?: QueueMemory | undefined;
}

/** What a worker is posted. */
export interface StageJob extends StageLinks {
  song: Song;
  stage: PatchStage;
  to: QueueMemory;
}

/** A program that takes its inputs from the stage before it, and gives its probes to the one after. */
export class StageProgram extends Program {
  readonly source: FrameQueue | undefined;
  readonly #sink: FrameQueue | undefined;
  readonly #inputs: Float32Array[];
  readonly #patience: number;

  /** `patience` is how many milliseconds the stage before may give nothing. */
  constructor({ compiled, inputs }: PatchStage, { from, to }: StageLinks, patience: number) {
    super(compiled.graph);
    this.source = from && new FrameQueue(from);
    this.#sink = to && new FrameQueue(to);
    this.#inputs = inputs.map((name) => this.input(name)!);
    this.#patience = patience;
  }

  override step(frames: number): number {
    if (this.source?.waitForFrames(frames, this.#patience) === false) throw new Error("a render thread has stopped");
    this.source?.take(this.#inputs, frames);
    const finite = super.step(frames);
    this.#sink?.write((channel) => this.probeBlock(channel, frames), frames);
    return finite;
  }
}
