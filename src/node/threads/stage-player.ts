import type { SharedStage } from "../../signal/shared-stages.ts";
import type { Score } from "../../song/types.ts";
import { VoiceControls } from "../../synth/fast/voices.ts";
import { createPlayers, type Keys, type TrackPlayer } from "../../synth/track-player.ts";
import { CHUNK_FRAMES, Ledger, type LedgerMemory } from "./ledger.ts";
import { StageProgram } from "./stage-program.ts";

/** All that a thread needs to take part in a render. */
export interface PipelineJob {
  stages: SharedStage[];
  ledger: LedgerMemory;
  score: Score;
  framesPerRow: number;
}

/** Plays the score on a stage, for whichever chunks fall to this thread. */
class StagePlayer implements Keys {
  readonly #program: StageProgram;
  readonly #players: TrackPlayer[];
  readonly #framesPerRow: number;
  readonly #voices: VoiceControls[] = [];
  #row = 0;
  /** The rows of other threads' chunks are gone through only to know which voice has which note. */
  #isCatchingUp = false;

  constructor({ stages, score, framesPerRow }: PipelineJob, index: number) {
    this.#program = new StageProgram(stages, index);
    this.#players = createPlayers(score);
    this.#framesPerRow = framesPerRow;
  }

  noteOn(number: number, note: number): void {
    this.#play(number, note, true);
    if (!this.#isCatchingUp) this.#program.resetGroup(number);
  }

  noteOff(number: number): void {
    this.#play(number, this.#voices[number]?.note ?? 0, false);
  }

  play(start: number, end: number, slot: number): void {
    const program = this.#program;
    this.#isCatchingUp = true;
    while (this.#row * this.#framesPerRow < start) this.#playRow();
    this.#isCatchingUp = false;
    program.beginChunk(slot);
    for (let frame = start; frame < end; ) {
      if (frame === this.#row * this.#framesPerRow) this.#playRow();
      const frames = Math.min(program.room, end - frame, this.#row * this.#framesPerRow - frame);
      // A NaN is handed on with its mix, for the last stage to find.
      program.step(frames);
      frame += frames;
    }
  }

  #playRow(): void {
    for (let index = 0; index < this.#players.length; index++) this.#players[index]!.playRow(this, this.#row);
    this.#row++;
  }

  #play(number: number, note: number, held: boolean): void {
    this.#voices[number] ??= new VoiceControls(number);
    this.#voices[number].play(note, 1, held);
    if (!this.#isCatchingUp) this.#voices[number].writeTo(this.#program);
  }
}

/** One thread's part in a pipeline. It runs any stage but the last that has work, so the threads even out their load. */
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
    const count = ledger.stages - 1;
    for (let step = 0; step < count; step++) {
      const stage = (first + count - step) % count;
      if (!ledger.claim(stage)) continue;
      const chunk = ledger.done(stage);
      const start = chunk * CHUNK_FRAMES;
      this.#players[stage] ??= new StagePlayer(this.#job, stage);
      this.#players[stage].play(start, Math.min(start + CHUNK_FRAMES, ledger.frames), chunk % ledger.slots);
      ledger.finish(stage);
      return stage;
    }
    return undefined;
  }
}
