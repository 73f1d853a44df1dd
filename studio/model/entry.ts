import { clamp, Refusal } from "./basics.ts";
import type { Editor } from "./editor.ts";
import { NOTES, ORDER } from "./sheets.ts";
import { Value } from "./value.ts";

export const HIGHEST_OCTAVE = 8;
export const LONGEST_STEP = 16;

/** Typing into the score. */
export class Entry {
  /** Of the lower row of keys. */
  readonly octave = new Value(4);
  /** How many rows the cursor goes down after a note. */
  readonly step = new Value(1);
  readonly #editor: Editor;
  /** The state that the first of two hexadecimal digits left. Any other change starts a new number. */
  #halfTyped: unknown;

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  get isHex(): boolean {
    const { song, place } = this.#editor;
    return song.score.tracks[place.track]?.effect === true;
  }

  shiftOctave(by: number): void {
    this.octave.set(clamp(this.octave.get() + by, 0, HIGHEST_OCTAVE));
  }

  shiftStep(by: number): void {
    this.step.set(clamp(this.step.get() + by, 0, LONGEST_STEP));
  }

  note(note: number): void {
    this.#write(note, this.step.get());
  }

  hexDigit(digit: number): void {
    const editor = this.#editor;
    const { song, place } = editor;
    if (this.#halfTyped === editor.state.get()) {
      this.#halfTyped = undefined;
      this.#write((NOTES.get(song, place.track, place.row) & 0xf0) | digit, this.step.get(), "hex");
      return;
    }
    editor.seal();
    this.#write(digit << 4, 0, "hex");
    this.#halfTyped = editor.state.get();
  }

  pattern(value: number): void {
    const { song, place } = this.#withTrack();
    const { rowsPerPattern } = song.score;
    const line = Math.floor(place.row / rowsPerPattern);
    const row = line + 1 < song.score.length ? place.row + rowsPerPattern : place.row;
    const next = ORDER.set(song, [{ track: place.track, line, value }]);
    this.#editor.edit("set pattern", next, { place: { row, anchor: undefined } });
  }

  #write(value: number, step: number, merge?: string): void {
    const { song, place } = this.#withTrack();
    const next = NOTES.set(song, [{ track: place.track, line: place.row, value }]);
    this.#editor.edit("enter note", next, { merge, place: { row: place.row + step, anchor: undefined } });
  }

  #withTrack(): Editor {
    if (this.#editor.song.score.tracks.length === 0) throw new Refusal("Add an instrument first: it brings a track.");
    return this.#editor;
  }
}
