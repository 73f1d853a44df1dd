import type { SharedStage } from "../../signal/shared-stages.ts";
import { CUE, NOTE_OFF } from "../../synth/cues.ts";
import { NAMES } from "../../synth/fast/names.ts";
import { CHUNK_FRAMES, Ledger, type LedgerMemory } from "./ledger.ts";
import { StageProgram } from "./stage-program.ts";

/** All that a thread needs to take part in a render. */
export interface PipelineJob {
  stages: SharedStage[];
  ledger: LedgerMemory;
  cues: Int32Array;
}

/** Plays the cues on a stage, for whichever chunks fall to this thread. */
class StagePlayer {
  readonly #program: StageProgram;
  readonly #cues: Int32Array;
  readonly #controls: { note: string; held: string }[];
  #next = 0;

  constructor({ stages, cues }: PipelineJob, index: number) {
    this.#program = new StageProgram(stages, index);
    this.#cues = cues;
    this.#controls = stages[index]!.directory.groups.map((_, at) => ({ note: NAMES.note(at), held: NAMES.held(at) }));
  }

  /** Returns false if the audio may have a NaN or an infinity. */
  play(start: number, end: number, slot: number): boolean {
    const [program, cues] = [this.#program, this.#cues];
    let [frame, isSound] = [start, true];
    program.beginChunk(slot);
    for (; this.#next < cues.length; this.#next += CUE.words) {
      const due = cues[this.#next + CUE.frame]!;
      if (due >= end) break;
      // Another thread has played that chunk.
      if (due < start) continue;
      if (due > frame && !program.run(due - frame)) isSound = false;
      frame = due;
      this.#obey(cues[this.#next + CUE.voice]!, cues[this.#next + CUE.note]!);
    }
    return program.run(end - frame) && isSound;
  }

  #obey(voice: number, note: number): void {
    this.#program.set(this.#controls[voice]!.held, note === NOTE_OFF ? 0 : 1);
    if (note === NOTE_OFF) return;
    this.#program.set(this.#controls[voice]!.note, note);
    this.#program.resetGroup(voice);
  }
}

/** One thread's part in a pipeline. It runs any stage that has work, so the threads even out their load. */
export class Hand {
  readonly ledger: Ledger;
  readonly #job: PipelineJob;
  readonly #players: StagePlayer[] = [];

  constructor(job: PipelineJob) {
    this.ledger = new Ledger(job.ledger);
    this.#job = job;
  }

  /** Runs one chunk of the first stage that has work, counting down from `first`. Returns that stage. */
  runChunk(first: number): number | undefined {
    const { ledger } = this;
    const count = this.#job.stages.length;
    for (let step = 0; step < count; step++) {
      const stage = (first + count - step) % count;
      if (!ledger.claim(stage)) continue;
      const chunk = ledger.done(stage);
      const start = chunk * CHUNK_FRAMES;
      this.#players[stage] ??= new StagePlayer(this.#job, stage);
      const end = Math.min(start + CHUNK_FRAMES, ledger.frames);
      if (!this.#players[stage].play(start, end, chunk % ledger.slots)) ledger.raiseSuspicion();
      ledger.finish(stage);
      return stage;
    }
    return undefined;
  }
}
