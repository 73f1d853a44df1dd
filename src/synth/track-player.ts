import type { Score, Track } from "../song/types.ts";
import { firstVoices } from "../song/wiring.ts";
import type { Synthesizer } from "./synthesizer.ts";

export type Keys = Pick<Synthesizer, "noteOn" | "noteOff">;

const RELEASE = 0;
const HOLD = 1;

/** Plays one track's notes on its voices in turn. */
export class TrackPlayer {
  readonly firstVoice: number;
  readonly track: Track;
  readonly #rowsPerPattern: number;
  /** Which of the track's voices had the last note. */
  turn = 0;

  constructor(track: Track, firstVoice: number, rowsPerPattern: number) {
    this.track = track;
    this.firstVoice = firstVoice;
    this.#rowsPerPattern = rowsPerPattern;
  }

  playRow(synthesizer: Keys, row: number): void {
    const note = this.#noteAt(row);
    if (note === HOLD) return;
    this.release(synthesizer);
    if (note === RELEASE) return;
    this.turn = (this.turn + 1) % this.track.numVoices;
    synthesizer.noteOn(this.firstVoice + this.turn, note);
  }

  release(synthesizer: Keys): void {
    synthesizer.noteOff(this.firstVoice + this.turn);
  }

  /** Takes the voice that playing up to `row` would have reached, and restarts a note that is held into that row. */
  catchUp(synthesizer: Keys, row: number): void {
    let notes = 0;
    for (let earlier = 0; earlier < row; earlier++) if (this.#noteAt(earlier) > HOLD) notes++;
    this.turn = notes % this.track.numVoices;
    const note = this.#lastEvent(row);
    if (note !== RELEASE && this.#noteAt(row) === HOLD) synthesizer.noteOn(this.firstVoice + this.turn, note);
  }

  /** Whether the score has the track released at `row`. */
  restsAt(row: number): boolean {
    return this.#lastEvent(row) === RELEASE;
  }

  #lastEvent(row: number): number {
    for (let earlier = row; earlier >= 0; earlier--) {
      const note = this.#noteAt(earlier);
      if (note !== HOLD) return note;
    }
    return RELEASE;
  }

  #noteAt(row: number): number {
    const pattern = this.track.order[Math.floor(row / this.#rowsPerPattern)] ?? -1;
    return pattern < 0 ? HOLD : (this.track.patterns[pattern]?.[row % this.#rowsPerPattern] ?? HOLD);
  }
}

export function createPlayers({ tracks, rowsPerPattern }: Score): TrackPlayer[] {
  const starts = firstVoices(tracks);
  const players = tracks.map((track, index) => new TrackPlayer(track, starts[index]!, rowsPerPattern));
  return players.filter((player) => player.track.numVoices > 0);
}
