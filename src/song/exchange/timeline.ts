import type { Instrument, Song, Unit } from "../types.ts";

/** A song made from another format, and what could not be carried over, a sentence each. */
export interface ImportedSong {
  song: Song;
  losses: string[];
}

export interface ImportOptions {
  /** The file's name, for errors. */
  name?: string;
}

export interface TimedNote {
  /** In seconds. */
  start: number;
  /** A drum has none: it rings out. */
  end: number | undefined;
  /** As in a pattern: the MIDI note plus 12. */
  note: number;
}

/** The notes that one instrument will play. */
export interface Part {
  preset: string;
  /** The preset's own by default. */
  name?: string | undefined;
  notes: TimedNote[];
  /** A factor on the preset's level. */
  level: number;
  /** From 0 (left) to 1 (right). */
  pan?: number;
  /** A factor on what the preset sends to the master's reverb or echo. */
  send?: number;
  /** Stereo units for the end of the preset. */
  effects?: Unit[];
}

/** Music as every importer hands it over: in seconds, before it has rows and voices. */
export interface Timeline {
  /** The song gets the nearest whole number. */
  bpm: number;
  /** False when the tempo changes, so that only the clock can place the notes. */
  hasSteadyBeat: boolean;
  beatsPerPattern: number;
  seconds: number;
  parts: Part[];
  master: Instrument;
}

export const MIDI_NOTE_OFFSET = 12;
export const RELEASE = 0;
export const HOLD = 1;
export const MAX_NOTES = 1_000_000;
