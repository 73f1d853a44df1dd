import { BLOCK_FRAMES } from "../../signal/memory-map.ts";
import { Program } from "../../signal/program.ts";
import { NonFiniteError, type SyncListener } from "../synthesizer.ts";
import type { CompiledPatch } from "./compile-patch.ts";

/** Runs a compiled patch block by block: counts ticks, reports sync values and finds who made a NaN. */
export class BlockRunner {
  readonly compiled: CompiledPatch;
  readonly program: Program;
  /** Counted from the last reset. */
  frame = 0;
  ticksUsed = 0;
  readonly #syncValues: Float32Array;

  constructor(compiled: CompiledPatch, program: Program = new Program(compiled.graph)) {
    this.compiled = compiled;
    this.program = program;
    this.#syncValues = new Float32Array(compiled.probes.syncs);
  }

  render(output: Float32Array, start: number, frames: number, ticks: number, onSync: SyncListener | undefined): number {
    const { program } = this;
    const { hasTicks } = this.compiled.probes;
    let done = 0;
    for (this.ticksUsed = 0; done < frames && this.ticksUsed < ticks; ) {
      // Sync values are due every 256 frames, which is where blocks start.
      const isSyncDue = program.room === BLOCK_FRAMES;
      const ticksBefore = this.ticksUsed;
      const most = Math.min(frames - done, program.room);
      const count = hasTicks
        ? this.#stepAtSpeed(most, ticks)
        : this.#step(Math.min(most, Math.ceil(ticks - ticksBefore)));
      if (!hasTicks) this.ticksUsed += count;
      if (isSyncDue && onSync) onSync(this.#readSyncValues(), ticksBefore);
      program.copyBlock(output, start + done, count);
      this.frame += count;
      done += count;
    }
    return done;
  }

  #step(frames: number): number {
    const finite = this.program.step(frames);
    if (finite < frames) throw this.#blame(finite);
    return frames;
  }

  /** Only running a block tells where the ticks run out. If that is inside it, the block is run again up to there. */
  #stepAtSpeed(most: number, ticks: number): number {
    const { program } = this;
    program.prepareUndo();
    const finite = program.step(most);
    let frames = 0;
    while (frames < most && this.ticksUsed < ticks) {
      this.ticksUsed += 1 + program.probe(this.compiled.probes.syncs, frames);
      if (frames === finite || !Number.isFinite(this.ticksUsed)) throw this.#blame(frames);
      frames++;
    }
    if (frames === most) return frames;
    program.undoStep();
    return this.#step(frames);
  }

  #readSyncValues(): Float32Array {
    const values = this.#syncValues;
    for (let index = 0; index < values.length; index++) values[index] = this.program.probe(index, 0);
    return values;
  }

  #blame(badFrame: number): NonFiniteError {
    const { patch, probes } = this.compiled;
    const first = probes.syncs + (probes.hasTicks ? 1 : 0);
    let guilty: number[] = [];
    for (let frame = 0; frame <= badFrame && guilty.length === 0; frame++) {
      guilty = probes.suspects.filter((_, index) => !Number.isFinite(this.program.probe(first + index, frame)));
    }
    // If each signal is still finite, their sum has overflowed, and the largest is the likeliest cause.
    const sizes = probes.suspects.map((_, index) => Math.abs(this.program.probe(first + index, badFrame)));
    const loudest = probes.suspects[sizes.indexOf(Math.max(...sizes))] ?? 0;
    return new NonFiniteError(patch, guilty.length > 0 ? Math.min(...guilty) : loudest, this.frame + badFrame);
  }
}
