import { CHUNK_FRAMES, type Ledger } from "./ledger.ts";
import { Hand, type PipelineJob } from "./stage-player.ts";
import { StageProgram } from "./stage-program.ts";

/** The milliseconds before a read that was not made ready gives up on the workers. */
const PATIENCE = 30_000;

/** The stage that gives the samples, on the thread that reads them. While it has no input, it works on the others. */
export class LastStage extends StageProgram {
  readonly #hand: Hand;
  readonly #ledger: Ledger;
  readonly #index: number;
  readonly #workers: number;
  #frame = 0;

  constructor(job: PipelineJob, workers: number) {
    super(job.stages, job.stages.length - 1);
    this.#hand = new Hand(job);
    this.#ledger = this.#hand.ledger;
    this.#index = job.stages.length - 1;
    this.#workers = workers;
  }

  /**
   * Works until the input for that many frames is there, or as much of it as can be. Returns false if it has had to wait
   * for `milliseconds`. The end is ready only once every worker has started, so that one that cannot is always noticed.
   */
  prepare(frames: number, milliseconds: number): boolean {
    const ledger = this.#ledger;
    const wanted = Math.ceil((this.#frame + frames) / CHUNK_FRAMES);
    const chunks = Math.min(wanted, ledger.chunks, ledger.done(this.#index) + ledger.slots);
    return this.#workUntil(chunks, chunks === ledger.chunks ? this.#workers : 0, milliseconds);
  }

  override step(frames: number): number {
    if (this.#frame % CHUNK_FRAMES === 0) {
      const chunk = this.#frame / CHUNK_FRAMES;
      if (!this.#workUntil(chunk + 1, 0, PATIENCE)) throw new Error("a render thread has stopped");
      this.beginChunk(chunk % this.#ledger.slots);
      this.#ledger.finish(this.#index);
    }
    this.#frame += frames;
    return super.step(frames);
  }

  #workUntil(chunks: number, arrivals: number, milliseconds: number): boolean {
    const ledger = this.#ledger;
    for (;;) {
      const { changes } = ledger;
      if (ledger.done(this.#index - 1) >= chunks && ledger.arrivals >= arrivals) return true;
      if (this.#hand.runChunk(this.#index - 1) === undefined && !ledger.wait(changes, milliseconds)) return false;
    }
  }
}
