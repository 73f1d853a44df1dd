import type { Transport } from "../sound/transport.ts";
import { clamp } from "./basics.ts";
import type { Editor } from "./editor.ts";
import type { Entry } from "./entry.ts";
import { HIGHEST_NOTE, HOLD } from "./notes.ts";
import { Recorder } from "./recorder.ts";
import { Value } from "./value.ts";

/** Where the song's cursor and the transport meet: following, and notes from any keyboard, played or recorded. */
export class Performer {
  readonly recording = new Value(false);
  /** Whether the cursor moves with the song. */
  readonly follow = new Value(true);
  /** The note of each key that is down. */
  readonly held = new Value<ReadonlyMap<string, number>>(new Map());
  readonly #editor: Editor;
  readonly #entry: Entry;
  readonly #transport: Transport;
  readonly #recorder: Recorder;
  /** The row where following left the cursor. Once the user has moved it, it is theirs until the next start. */
  #followed: number | undefined;

  constructor(editor: Editor, entry: Entry, transport: Transport) {
    this.#editor = editor;
    this.#entry = entry;
    this.#transport = transport;
    this.#recorder = new Recorder(editor, () => transport.loop.get());
    transport.row.subscribe((row) => this.#followTo(row));
    transport.playing.subscribe((playing) => playing || this.recording.set(false));
    this.recording.subscribe((on) => (on ? editor.seal() : this.#recorder.finish(transport.position)));
    this.follow.subscribe(() => {
      this.#followed = editor.place.row;
    });
    transport.onPanic(() => this.releaseAll());
  }

  /** Plays from a row, or from the start of the loop if the row lies past that. */
  play(row: number): Promise<void> {
    const loop = this.#transport.loop.get();
    const start = loop && row >= loop.to ? loop.from : row;
    const started = this.#transport.play(start);
    this.#followed = this.#editor.place.row;
    this.#followTo(start);
    return started;
  }

  /** Sounds a note on the selected instrument. It is recorded during a take, and otherwise entered if `enter` says so. */
  press(key: string, wanted: number, enter: boolean): void {
    const note = clamp(wanted, HOLD + 1, HIGHEST_NOTE);
    this.#transport.press(key, this.#editor.place.instrument, note);
    this.held.set(new Map(this.held.get()).set(key, note));
    if (this.recording.get()) this.#recorder.press(key, note, this.#transport.position);
    else if (enter) this.#entry.note(note);
  }

  release(key: string): void {
    const held = new Map(this.held.get());
    if (!held.delete(key)) return;
    this.held.set(held);
    this.#transport.release(key);
    if (this.recording.get()) this.#recorder.release(key, this.#transport.position);
  }

  releaseAll(): void {
    for (const key of this.held.get().keys()) this.release(key);
  }

  #followTo(row: number): void {
    const { place } = this.#editor;
    const isLed = this.follow.get() && this.#transport.playing.get() && place.row === this.#followed && !place.anchor;
    if (isLed) this.#editor.moveTo({ row });
    this.#followed = isLed ? this.#editor.place.row : undefined;
  }
}
