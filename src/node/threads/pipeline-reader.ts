import { BLOCK_FRAMES } from "../../signal/memory-map.ts";
import type { SharedStage } from "../../signal/shared-stages.ts";
import type { Song } from "../../song/types.ts";
import { ticksPerRow } from "../../song/wiring.ts";
import type { Playhead } from "../../synth/render-song.ts";
import type { RowSyncListener } from "../../synth/sequencer.ts";
import { CHUNK_FRAMES, type Ledger } from "./ledger.ts";
import { Hand, type PipelineJob } from "./stage-player.ts";
import { bytesOf, CHANNEL_BYTES, slotAddress } from "./stage-program.ts";

/** The milliseconds before a read that was not made ready gives up on the workers. */
const PATIENCE = 30_000;

/** The last stage gives the two channels interleaved, and then each sync value. */
const CHANNELS = 2;
const FRAME_BYTES = 4 * CHANNELS;

/** Takes the samples from the last stage. While there are none, it works on the stages. */
export class PipelineReader implements Playhead {
  readonly song: Song;
  readonly rows: number;
  onSync: RowSyncListener | undefined;
  readonly #hand: Hand;
  readonly #ledger: Ledger;
  readonly #last: SharedStage;
  readonly #lastIndex: number;
  readonly #workers: number;
  readonly #throwFault: (frame: number) => never;
  readonly #syncValues: Float32Array;
  #frame = 0;

  /** `throwFault` is called with the first frame that is NaN or infinite. */
  constructor(song: Song, job: PipelineJob, workers: number, throwFault: (frame: number) => never) {
    this.song = song;
    this.rows = song.score.length * song.score.rowsPerPattern;
    this.#hand = new Hand(job);
    this.#ledger = this.#hand.ledger;
    this.#last = job.stages.at(-1)!;
    this.#lastIndex = job.stages.length - 1;
    this.#workers = workers;
    this.#throwFault = throwFault;
    this.#syncValues = new Float32Array(this.#last.outputs - CHANNELS);
  }

  get position(): number {
    return this.#rowAt(this.#frame);
  }

  get ended(): boolean {
    return this.#frame >= this.#ledger.frames;
  }

  /**
   * Works until that many frames are there, or as many as can be. Returns false if it has had to wait for `milliseconds`.
   * The end is ready only once every worker has started, so that one that cannot is always noticed.
   */
  prepare(frames: number, milliseconds: number): boolean {
    const ledger = this.#ledger;
    const wanted = Math.ceil((this.#frame + frames) / CHUNK_FRAMES);
    const chunks = Math.min(wanted, ledger.chunks, ledger.done(this.#lastIndex + 1) + ledger.slots);
    return this.#workUntil(chunks, chunks === ledger.chunks ? this.#workers : 0, milliseconds);
  }

  render(output: Float32Array, start: number, frames: number): number {
    let done = 0;
    while (done < frames && !this.ended) {
      const room = CHUNK_FRAMES - (this.#frame % CHUNK_FRAMES);
      const count = Math.min(frames - done, room, this.#ledger.frames - this.#frame);
      this.#take(output.subarray(CHANNELS * (start + done), CHANNELS * (start + done + count)));
      this.#frame += count;
      done += count;
      if (count === room) this.#ledger.finish(this.#lastIndex + 1);
    }
    return done;
  }

  /** Fills `samples` from within one chunk. */
  #take(samples: Float32Array): void {
    const chunk = Math.floor(this.#frame / CHUNK_FRAMES);
    if (!this.#workUntil(chunk + 1, 0, PATIENCE)) throw new Error("a render thread has stopped");
    const slot = slotAddress(this.#last, chunk % this.#ledger.slots);
    const from = slot + FRAME_BYTES * (this.#frame % CHUNK_FRAMES);
    const { buffer, byteOffset, byteLength } = samples;
    bytesOf(this.#last).copy(new Uint8Array(buffer), byteOffset, from, from + byteLength);
    const fault = this.#ledger.isSuspect ? samples.findIndex((sample) => !Number.isFinite(sample)) : -1;
    if (fault >= 0) this.#throwFault(this.#frame + Math.floor(fault / CHANNELS));
    if (this.onSync) this.#reportSyncs(this.onSync, slot, this.#frame + samples.length / CHANNELS);
  }

  #reportSyncs(listener: RowSyncListener, slot: number, end: number): void {
    const values = this.#syncValues;
    const floats = new Float32Array(this.#last.memory.buffer, slot + CHANNELS * CHANNEL_BYTES);
    for (let frame = Math.ceil(this.#frame / BLOCK_FRAMES) * BLOCK_FRAMES; frame < end; frame += BLOCK_FRAMES) {
      for (let index = 0; index < values.length; index++) {
        values[index] = floats[(index * CHANNEL_BYTES) / 4 + (frame % CHUNK_FRAMES)]!;
      }
      listener(values, this.#rowAt(frame));
    }
  }

  #rowAt(frame: number): number {
    const ticks = ticksPerRow(this.song);
    return Math.floor(frame / ticks) + (frame % ticks) / ticks;
  }

  #workUntil(chunks: number, arrivals: number, milliseconds: number): boolean {
    const ledger = this.#ledger;
    for (;;) {
      const { changes } = ledger;
      if (ledger.done(this.#lastIndex) >= chunks && ledger.arrivals >= arrivals) return true;
      if (this.#hand.runChunk(this.#lastIndex) === undefined && !ledger.wait(changes, milliseconds)) return false;
    }
  }
}
