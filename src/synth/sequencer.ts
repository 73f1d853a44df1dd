import { SAMPLE_RATE } from "../song/parameters.ts";
import type { Patch, Score, Song } from "../song/types.ts";
import { countVoices, ticksPerRow } from "../song/wiring.ts";
import { matchUnits } from "./match-units.ts";
import type { SyncListener, Synthesizer } from "./synthesizer.ts";
import { createPlayers, type TrackPlayer } from "./track-player.ts";

/** Rows counted from the start of the song: `from` is the first, `to` is one past the last. */
export interface RowRange {
  from: number;
  to: number;
}

/** Receives the values of the `sync` units, in a reused array, and the fractional row at which they were taken. */
export type RowSyncListener = (values: Float32Array, row: number) => void;

/** Five times the longest row that a tempo can give. Only a `speed` unit that has stalled gets this far. */
const MAX_ROW_MINUTES = 5;
const MAX_ROW_FRAMES = MAX_ROW_MINUTES * 60 * SAMPLE_RATE;

function keepsVoiceNumbers(before: Patch, after: Patch): boolean {
  const matches = matchUnits(before, after);
  return before.every(
    (old, index) => matches[index]?.instrument === index && after[index]!.numVoices === old.numVoices,
  );
}

/** Plays a song's score on a synthesizer that already has its patch and tempo. Rendering allocates nothing. */
export class Sequencer {
  readonly synthesizer: Synthesizer;
  /** Called as each row begins, after its notes have started, with the frame of `render`'s output where it does. */
  onRow: ((row: number, frame: number) => void) | undefined;
  #song: Song;
  #players: TrackPlayer[];
  #ticksPerRow: number;
  #loop: RowRange | undefined;
  #onSync: RowSyncListener | undefined;
  #row = 0;
  #rowBegun = false;
  #rowTicks = 0;
  #rowFrames = 0;

  constructor(synthesizer: Synthesizer, song: Song) {
    this.synthesizer = synthesizer;
    this.#song = song;
    this.#players = createPlayers(song.score);
    this.#ticksPerRow = ticksPerRow(song);
  }

  get song(): Song {
    return this.#song;
  }

  /** The length of the song. */
  get rows(): number {
    return this.#song.score.length * this.#song.score.rowsPerPattern;
  }

  /** The fractional row of the next frame. */
  get position(): number {
    return this.#row + (this.#rowTicks > 0 ? Math.min(this.#rowTicks / this.#ticksPerRow, 1) : 0);
  }

  get ended(): boolean {
    return this.#row >= this.rows && !this.#wraps();
  }

  /** On reaching `to`, or the end of the song, play goes on at `from`. Tails ring on across the jump. */
  get loop(): RowRange | undefined {
    return this.#loop;
  }

  set loop(range: RowRange | undefined) {
    if (range && !(Number.isInteger(range.from) && range.from >= 0 && range.to > range.from)) {
      throw new RangeError(`a loop must run from a whole row to a later one, not from ${range.from} to ${range.to}`);
    }
    this.#loop = range && { from: range.from, to: Math.ceil(range.to) };
  }

  /** Called every 256 frames. Setting it takes over the synthesizer's `onSync`. */
  get onSync(): RowSyncListener | undefined {
    return this.#onSync;
  }

  set onSync(listener: RowSyncListener | undefined) {
    this.#onSync = listener;
    const relay: SyncListener = (values, ticks) =>
      listener?.(values, this.#row + (this.#rowTicks + ticks) / this.#ticksPerRow);
    this.synthesizer.onSync = listener && relay;
  }

  /**
   * Writes up to `frames` interleaved stereo frames to `output`, from frame `start` on, and returns how many: fewer
   * only at the end of the song.
   */
  render(output: Float32Array, start = 0, frames: number = (output.length >> 1) - start): number {
    let done = 0;
    while (done < frames && !this.ended) {
      if (!this.#rowBegun) this.#beginRow(start + done);
      else done += this.#continueRow(output, start + done, frames - done);
    }
    return done;
  }

  /**
   * Jumps to the start of a row at once. What sounded is cut, and notes that are held into that row start again. For
   * the very samples that playing from the start gives there, use `renderSong` with `from`.
   */
  seek(row: number): void {
    if (!(row >= 0)) throw new RangeError(`cannot seek to row ${row}`);
    this.synthesizer.reset();
    this.#moveTo(Math.min(Math.floor(row), this.rows));
    if (this.#row < this.rows) for (const player of this.#players) player.catchUp(this.synthesizer, this.#row);
  }

  /** Releases the note of every track, as on stopping. */
  releaseNotes(): void {
    for (const player of this.#players) player.release(this.synthesizer);
  }

  /** Swaps the score while playing. A track's note carries on if the track keeps its voices. */
  setScore(score: Score): void {
    const players = createPlayers(score);
    for (const old of this.#players) {
      const heir = players.find((player) => player.firstVoice === old.firstVoice);
      if (heir?.track.numVoices === old.track.numVoices) heir.turn = old.turn;
      else old.release(this.synthesizer);
    }
    this.#players = players;
    this.#song = { ...this.#song, score };
  }

  /** Swaps score, tempo and, if it is another object, the patch. If the synthesizer refuses it, the old song stays. */
  setSong(song: Song): void {
    const old = this.#song;
    if (song.patch !== old.patch) {
      // A note whose voice gets another number would never be released.
      if (!keepsVoiceNumbers(old.patch, song.patch)) this.releaseNotes();
      this.synthesizer.setPatch(song.patch);
      const voices = countVoices(song.patch);
      this.#players = this.#players.filter((player) => player.firstVoice + player.turn < voices);
    }
    if (song.bpm !== old.bpm) this.synthesizer.setTempo(song.bpm);
    this.setScore(song.score);
    this.#song = song;
    this.#ticksPerRow = ticksPerRow(song);
  }

  #wraps(): boolean {
    const loop = this.#loop;
    return loop !== undefined && loop.from < this.rows && this.#row >= Math.min(loop.to, this.rows);
  }

  #moveTo(row: number): void {
    this.#row = row;
    this.#rowBegun = false;
    this.#rowTicks = 0;
    this.#rowFrames = 0;
  }

  #wrap(): void {
    this.#moveTo(this.#loop!.from);
    for (let i = 0; i < this.#players.length; i++) {
      // Its release may lie beyond the loop.
      if (this.#players[i]!.restsAt(this.#row)) this.#players[i]!.release(this.synthesizer);
    }
  }

  #beginRow(frame: number): void {
    if (this.#wraps()) this.#wrap();
    this.#rowBegun = true;
    for (let i = 0; i < this.#players.length; i++) this.#players[i]!.playRow(this.synthesizer, this.#row);
    this.onRow?.(this.#row, frame);
  }

  #continueRow(output: Float32Array, start: number, frames: number): number {
    const ticksLeft = this.#ticksPerRow - this.#rowTicks;
    let rendered = 0;
    if (ticksLeft > 0) {
      rendered = this.synthesizer.render(output, start, frames, ticksLeft);
      if (rendered === 0) throw new RangeError("the synthesizer rendered nothing, though it had frames and ticks left");
      this.#rowTicks += this.synthesizer.ticksUsed;
      this.#rowFrames += rendered;
    } else if (!(this.#ticksPerRow >= 1)) {
      throw new RangeError(`at ${this.#song.bpm} bpm and ${this.#song.rowsPerBeat} rows a beat, a row has no length`);
    }
    if (this.#rowTicks >= this.#ticksPerRow) this.#moveTo(this.#row + 1);
    else if (this.#rowFrames > MAX_ROW_FRAMES) {
      throw new RangeError(`a speed unit stalls the song: row ${this.#row} lasts over ${MAX_ROW_MINUTES} minutes`);
    }
    return rendered;
  }
}
