import { type Instrument, insertInstrument, type Song } from "timbrel/song";
import { clamp, isSame, newId } from "./basics.ts";
import { refusing, replaceInstrument } from "./instrument-edits.ts";
import { Value } from "./value.ts";
import { instrumentsOfTrack, songRows, tracksOfInstrument } from "./voices.ts";

/** Which piece of work is open. */
export interface Work {
  id: string;
  /** Without an extension. */
  name: string;
  /** Whether it is the file that the server was started with. */
  linked: boolean;
}

export interface Cell {
  track: number;
  /** Counted from the start of the song. */
  row: number;
}

/** The cursors of the score and the rack. A selection reaches from an anchor to its cursor. */
export interface Place extends Cell {
  sheet: "notes" | "order";
  anchor: Cell | undefined;
  instrument: number;
  unit: number;
  unitAnchor: number | undefined;
}

export interface EditorState {
  song: Song;
  work: Work;
  place: Place;
}

export interface EditOptions {
  /** Edits with the same key that follow one another, such as the steps of a drag, are undone as one. */
  merge?: string | undefined;
  /** Where the cursors go afterwards. */
  place?: Partial<Place> | undefined;
}

interface Step {
  label: string;
  before: EditorState;
  after: EditorState;
}

const START: Place = {
  sheet: "notes",
  track: 0,
  row: 0,
  anchor: undefined,
  instrument: 0,
  unit: 0,
  unitAnchor: undefined,
};

/** Keeps the cursors inside the song, and the track and the instrument with each other. */
function settle(song: Song, place: Place, change: Partial<Place>): Place {
  const next = { ...place, ...change };
  if (change.instrument === undefined && next.track !== place.track) {
    next.instrument = instrumentsOfTrack(song, next.track)[0] ?? next.instrument;
  } else if (change.track === undefined && change.instrument !== undefined) {
    const tracks = tracksOfInstrument(song, change.instrument);
    if (tracks.length > 0 && !tracks.includes(next.track)) Object.assign(next, { track: tracks[0], anchor: undefined });
  }
  const inside = ({ track, row }: Cell): Cell => ({
    track: clamp(track, 0, song.score.tracks.length - 1),
    row: clamp(row, 0, songRows(song) - 1),
  });
  const instrument = clamp(next.instrument, 0, song.patch.length - 1);
  if (instrument !== place.instrument) Object.assign(next, { unit: change.unit ?? 0, unitAnchor: undefined });
  const inRack = (unit: number): number => clamp(unit, 0, (song.patch[instrument]?.units.length ?? 0) - 1);
  return {
    ...inside(next),
    sheet: next.sheet,
    anchor: next.anchor && inside(next.anchor),
    instrument,
    unit: inRack(next.unit),
    unitAnchor: next.unitAnchor === undefined ? undefined : inRack(next.unitAnchor),
  };
}

/** The song, the cursors and the history. Songs are never changed in place, so a step of history costs only its change. */
export class Editor {
  readonly state: Value<EditorState>;
  #done: Step[] = [];
  #undone: Step[] = [];
  #merge: string | undefined;

  constructor(song: Song, work: Work = { id: newId(), name: "Untitled", linked: false }) {
    this.state = new Value({ song, work, place: START });
  }

  get song(): Song {
    return this.state.get().song;
  }

  get work(): Work {
    return this.state.get().work;
  }

  get place(): Place {
    return this.state.get().place;
  }

  /** The selected instrument, whose index is `place.instrument`. A song can have none. */
  get instrument(): Instrument | undefined {
    return this.song.patch[this.place.instrument];
  }

  get undoLabel(): string | undefined {
    return this.#done.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.#undone.at(-1)?.label;
  }

  moveTo(change: Partial<Place>): void {
    const place = settle(this.song, this.place, change);
    if (!isSame(place, this.place)) this.state.set({ ...this.state.get(), place });
  }

  /** Makes `song` the song, as a step that can be undone. `label` completes "Undo …". */
  edit(label: string, song: Song, { merge, place = {} }: EditOptions = {}): void {
    if (isSame(song, this.song)) this.moveTo(place);
    else this.#commit(label, { song, work: this.work, place: settle(song, this.place, place) }, merge);
  }

  /** Ends a gesture: the next edit is a step of its own. */
  seal(): void {
    this.#merge = undefined;
  }

  /** Turns to another piece of work. Undo comes back to this one. */
  open(song: Song, name: string, linked = false): void {
    this.#commit(`open ${name}`, { song, work: { id: newId(), name, linked }, place: START });
  }

  /** Starts afresh, with nothing to undo. */
  reset(song: Song, work: Work, place: Partial<Place> = {}): void {
    [this.#done, this.#undone, this.#merge] = [[], [], undefined];
    this.state.set({ song, work, place: settle(song, START, place) });
  }

  rename(name: string): void {
    if (name !== this.work.name) this.#commit("rename song", { ...this.state.get(), work: { ...this.work, name } });
  }

  /** Adds a copy with a track of its own, by default before the master effects, and selects it. */
  insertInstrument(instrument: Instrument, at?: number): void {
    const song = refusing(() => insertInstrument(this.song, instrument, { at }));
    const index = song.patch.findIndex((each) => !this.song.patch.includes(each));
    this.edit("add instrument", song, { place: { instrument: index, unit: 0 } });
  }

  /** Gives an instrument the name and units of another. Its voices and tracks stay. */
  replaceInstrument(index: number, instrument: Instrument): void {
    this.edit("replace instrument", replaceInstrument(this.song, index, instrument), { place: { instrument: index } });
  }

  undo(): void {
    this.#travel(this.#done, this.#undone, "before");
  }

  redo(): void {
    this.#travel(this.#undone, this.#done, "after");
  }

  #travel(from: Step[], to: Step[], side: "before" | "after"): void {
    const step = from.pop();
    if (!step) return;
    to.push(step);
    this.seal();
    this.state.set(step[side]);
  }

  #commit(label: string, after: EditorState, merge?: string): void {
    const last = this.#done.at(-1);
    if (last && merge !== undefined && merge === this.#merge) last.after = after;
    else this.#done.push({ label, before: this.state.get(), after });
    this.#undone = [];
    this.#merge = merge;
    this.state.set(after);
  }
}
