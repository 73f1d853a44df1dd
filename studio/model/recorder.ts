import type { RowRange } from "timbrel/synth";
import type { Editor } from "./editor.ts";
import { HOLD, RELEASE } from "./notes.ts";
import { NOTES } from "./sheets.ts";
import { songRows, tracksOfInstrument } from "./voices.ts";

/**
 * Writes what is played into the selected instrument's tracks, at the nearest rows. Notes that overlap go to different
 * tracks as long as there are any. A take is one step of undo.
 */
export class Recorder {
  readonly #editor: Editor;
  readonly #loop: () => RowRange | undefined;
  /** By key, the oldest first. */
  readonly #held = new Map<string, { track: number; row: number }>();

  constructor(editor: Editor, loop: () => RowRange | undefined) {
    this.#editor = editor;
    this.#loop = loop;
  }

  /** `position` is the fractional row that is being heard. */
  press(key: string, note: number, position: number): void {
    const { song, place } = this.#editor;
    const own = tracksOfInstrument(song, place.instrument);
    const tracks = own.includes(place.track) ? [place.track, ...own.filter((each) => each !== place.track)] : own;
    const busy = [...this.#held.values()].map(({ track }) => track);
    const track = tracks.find((each) => !busy.includes(each)) ?? busy.find((each) => tracks.includes(each));
    if (track === undefined) return;
    for (const [other, held] of this.#held) if (held.track === track) this.#held.delete(other);
    const row = this.#wrap(Math.round(position));
    this.#held.set(key, { track, row });
    this.#write(track, row, note);
  }

  release(key: string, position: number): void {
    const held = this.#held.get(key);
    if (!held) return;
    this.#held.delete(key);
    const nearest = this.#wrap(Math.round(position));
    const row = nearest === held.row ? this.#wrap(nearest + 1) : nearest;
    if (NOTES.get(this.#editor.song, held.track, row) === HOLD) this.#write(held.track, row, RELEASE);
  }

  /** Ends the take, and the notes that are still held. */
  finish(position: number): void {
    for (const key of [...this.#held.keys()]) this.release(key, position);
    this.#editor.seal();
  }

  #wrap(row: number): number {
    const loop = this.#loop();
    return loop && row >= Math.min(loop.to, songRows(this.#editor.song)) ? loop.from : row;
  }

  #write(track: number, line: number, value: number): void {
    this.#editor.edit("record", NOTES.set(this.#editor.song, [{ track, line, value }]), { merge: "record" });
  }
}
