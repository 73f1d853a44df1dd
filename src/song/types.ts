/** Keys of a file that Timbrel has no use for. They are kept so that writing the song loses nothing. */
export type UnknownKeys = Record<string, unknown>;

/** A `#` comment of a YAML file. It belongs to the unit, instrument or track that it stood by, and moves with it. */
export interface Remark {
  /** What follows the `#`. */
  text: string;
  place: "above" | "beside" | "end";
  /** The key that it stands above or beside. Without one it is about the whole of its owner. */
  key?: string;
  /** Which pattern, where the key is `patterns`. */
  index?: number;
}

/** What a file holds besides the music. */
export interface Extras {
  unknown?: UnknownKeys;
  remarks?: Remark[];
}

/** One step of an instrument's program. */
export interface Unit extends Extras {
  /** A name from the table of units. A unit with the empty type does not exist for the sound. */
  type: string;
  /** What a send aims at. Absent or 0 means none. */
  id?: number;
  /** Raw values, mostly 0 to 128. An absent one is 0. */
  parameters: Record<string, number>;
  /** The times of a delay, one per line. */
  varargs?: number[];
  disabled?: boolean;
  comment?: string;
}

export interface Instrument extends Extras {
  name?: string;
  comment?: string;
  /** How many copies of the units run side by side. */
  numVoices: number;
  units: Unit[];
  /** For editors only: rendering and export ignore it. */
  mute?: boolean;
}

/** Voices are numbered from 0 through the instruments in order. */
export type Patch = Instrument[];

export interface Track extends Extras {
  /** Tracks take consecutive voices of the patch, so one may span instruments. */
  numVoices: number;
  /** The pattern at each position of the song. -1 or a missing entry holds. */
  order: number[];
  /** Notes by row: 0 releases, 1 holds, 2 and up trigger (81 is 440 Hz). A missing row holds. */
  patterns: number[][];
  /** Editors show the notes as hexadecimal numbers. */
  effect?: boolean;
}

export interface Score extends Extras {
  rowsPerPattern: number;
  /** In patterns. */
  length: number;
  tracks: Track[];
}

export interface Song extends Extras {
  bpm: number;
  rowsPerBeat: number;
  score: Score;
  patch: Patch;
}

export type SongFormat = "yaml" | "json" | "4klang";

/** Whatever a file turned out to hold. */
export type SongFile = { format: SongFormat } & (
  | { kind: "song"; song: Song }
  | { kind: "patch"; patch: Patch }
  | { kind: "instrument"; instrument: Instrument }
);
