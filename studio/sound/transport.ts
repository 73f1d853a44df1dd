import { countVoices, createSong, type Instrument, type Song, withFreshIds } from "timbrel/song";
import type { RowRange } from "timbrel/synth";
import type { Editor } from "../model/editor.ts";
import type { Messages } from "../model/messages.ts";
import { Value } from "../model/value.ts";
import type { FromPlayer, ToPlayer } from "./protocol.ts";
import { arrangementOf, type Compile, SongLink } from "./song-link.ts";

/** The way to a `Player`, wherever it runs. */
export interface PlayerPort {
  send(message: ToPlayer): void;
  compile: Compile;
  /** The time, on the player's clock, of what is being heard now. */
  now(): number;
}

export interface AuditionOptions {
  /** 72, the default, is middle C. */
  note?: number;
  /** How long the note is held: 0.75 by default. Two more seconds are left for its tail. */
  seconds?: number;
}

/** Playing the song that is being edited, and notes and previews over it. */
export class Transport {
  readonly playing = new Value(false);
  /** The row that is playing, or was last. */
  readonly row = new Value(0);
  readonly loop = new Value<RowRange | undefined>(undefined);
  /** The indexes of the soloed instruments. */
  readonly solo = new Value<readonly number[]>([]);
  /** The share of the audio thread's time that the player has taken over the last seconds. */
  readonly load = new Value(0);
  /** The instrument whose sound became NaN or infinite since the patch was last edited. */
  readonly blownUp = new Value<number | undefined>(undefined);
  readonly #port: PlayerPort;
  readonly #link: SongLink;
  readonly #messages: Messages;
  readonly #panicListeners = new Set<() => void>();
  #rowTime = 0;
  #plays = 0;
  #previews = 0;

  constructor(editor: Editor, messages: Messages, port: PlayerPort) {
    this.#port = port;
    this.#messages = messages;
    this.#link = new SongLink(port.compile, port.send, (error) => messages.error(error));
    const follow = (): void => this.#link.follow(editor.song, this.solo.get());
    editor.state.subscribe(({ song, work }, before) => {
      if (work.id !== before.work.id) this.#leaveSong();
      if (song.patch !== before.song.patch) this.#followInstruments(before.song, song);
      if (song !== before.song) follow();
    });
    this.solo.subscribe(follow);
    this.loop.subscribe((range) => port.send({ type: "loop", range }));
    follow();
  }

  /** The song that the player has: the last one without errors. */
  get heard(): Song | undefined {
    return this.#link.heard;
  }

  /** The fractional row that is being heard now. */
  get position(): number {
    const { bpm = 120, rowsPerBeat = 4 } = this.heard ?? {};
    const rows = ((this.#port.now() - this.#rowTime) * bpm * rowsPerBeat) / 60;
    return Math.max(0, this.row.get() + (this.playing.get() ? Math.min(rows, 1) : 0));
  }

  /** Resolves once the player has been sent all edits so far. */
  settled(): Promise<void> {
    return this.#link.settled();
  }

  async play(row = 0): Promise<void> {
    const ticket = ++this.#plays;
    this.playing.set(true);
    this.row.set(row);
    await this.settled();
    if (ticket === this.#plays) this.#port.send({ type: "play", row });
  }

  stop(): void {
    this.#plays++;
    this.playing.set(false);
    this.#port.send({ type: "stop" });
  }

  /** Silences everything at once, echoes included. */
  panic(): void {
    this.stop();
    this.stopAudition();
    this.#port.send({ type: "panic" });
    for (const listener of this.#panicListeners) listener();
  }

  /** For whatever makes sound of its own. Returns the function that ends the subscription. */
  onPanic(listener: () => void): () => void {
    this.#panicListeners.add(listener);
    return () => void this.#panicListeners.delete(listener);
  }

  /** Starts a note on an instrument of the song. It lasts until `release` is called with the same key. */
  press(key: string, instrument: number, note: number, gain = 1): void {
    const patch = this.heard?.patch ?? [];
    const voices = patch[instrument]?.numVoices;
    const firstVoice = countVoices(patch.slice(0, instrument));
    if (voices) this.#port.send({ type: "press", key, firstVoice, voices, note, gain });
  }

  release(key: string): void {
    this.#port.send({ type: "release", key });
  }

  /** Plays one note of an instrument that need not be in the song. It cuts off the audition before it. */
  audition(instrument: Instrument, { note = 72, seconds = 0.75 }: AuditionOptions = {}): Promise<void> {
    const song = createSong([withFreshIds({ ...instrument, numVoices: 1 }, [])]);
    const held = Math.max(1, Math.round(8 * seconds));
    const pattern = Array.from({ length: held + 16 }, (_, row) => (row === 0 ? note : row === held ? 0 : 1));
    const tracks = [{ numVoices: 1, order: [0], patterns: [pattern] }];
    return this.auditionSong({ ...song, score: { rowsPerPattern: pattern.length, length: 1, tracks } });
  }

  /** Plays a song once, over the one that is being edited. Resolves when it starts, and rejects if it has errors. */
  async auditionSong(song: Song): Promise<void> {
    const ticket = ++this.#previews;
    const compiled = await this.#port.compile(song.patch, song.bpm);
    if (ticket === this.#previews) this.#port.send({ type: "preview", compiled, arrangement: arrangementOf(song) });
  }

  stopAudition(): void {
    this.#previews++;
    this.#port.send({ type: "end-preview" });
  }

  /** Compiles the song again, as for another sample bank. */
  refresh(): void {
    this.#link.refresh();
  }

  receive(message: FromPlayer): void {
    if (message.type === "load") this.load.set((2 * this.load.get() + message.share) / 3);
    else if (message.type === "ended") this.playing.set(false);
    else if (message.type === "row" && this.playing.get()) {
      this.#rowTime = message.time;
      this.row.set(message.row);
    } else if (message.type === "fault" && message.instrument !== undefined) this.blownUp.set(message.instrument);
    else if (message.type === "fault") {
      this.stop();
      this.#messages.error(message.message);
    }
  }

  #leaveSong(): void {
    this.stop();
    this.#port.send({ type: "panic" });
    this.row.set(0);
    this.loop.set(undefined);
    this.solo.set([]);
  }

  /** A solo stays with its instrument when that moves. */
  #followInstruments(before: Song, after: Song): void {
    this.blownUp.set(undefined);
    if (this.solo.get().length === 0) return;
    const indexNow = (index: number): number => {
      const found = after.patch.indexOf(before.patch[index]!);
      return found < 0 && before.patch.length === after.patch.length ? index : found;
    };
    this.solo.set(
      this.solo
        .get()
        .map(indexNow)
        .filter((index) => index >= 0),
    );
  }
}
