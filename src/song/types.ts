/** Keys of a file that Timbrel has no use for. They are kept so that writing the song loses nothing. */
export type UnknownKeys = Record<string, unknown>;

/** One step of an instrument's program. */
export interface Unit {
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
  unknown?: UnknownKeys;
}

export interface Instrument {
  name?: string;
  comment?: string;
  /** How many copies of the units run side by side. */
  numVoices: number;
  units: Unit[];
  /** For editors only: rendering and export ignore it. */
  mute?: boolean;
  unknown?: UnknownKeys;
}

/** Voices are numbered from 0 through the instruments in order. */
export type Patch = Instrument[];

export interface Track {
  /** Tracks take consecutive voices of the patch, so one may span instruments. */
  numVoices: number;
  /** The pattern at each position of the song. -1 or a missing entry holds. */
  order: number[];
  /** Notes by row: 0 releases, 1 holds, 2 and up trigger (81 is 440 Hz). A missing row holds. */
  patterns: number[][];
  /** Editors show the notes as hexadecimal numbers. */
  effect?: boolean;
  unknown?: UnknownKeys;
}

export interface Score {
  rowsPerPattern: number;
  /** In patterns. */
  length: number;
  tracks: Track[];
  unknown?: UnknownKeys;
}

export interface Song {
  bpm: number;
  rowsPerBeat: number;
  score: Score;
  patch: Patch;
  unknown?: UnknownKeys;
}
