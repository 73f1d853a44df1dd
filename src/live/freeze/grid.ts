import { SAMPLE_RATE } from "../../song/parameters.ts";
import { ticksPerRow } from "../../song/wiring.ts";

/** In frames: when notes start, and when less pointed things happen. */
export interface Moments {
  onsets: number[];
  others: number[];
}

export interface Grid {
  bpm: number;
  rowsPerBeat: number;
  /** The frames that a row lasts in the song. */
  rowFrames: number;
  rowOf(frame: number): number;
}

/** What a note's start may move by, and a release or a turn. */
const TOLERANCE = { onsets: 0.001 * SAMPLE_RATE, others: 0.02 * SAMPLE_RATE };
/** The most usual first. */
const MUSICAL_ROWS = [4, 8, 2, 6, 12, 16, 3, 24, 32, 48, 10, 20, 64, 96];

function gridOf(bpm: number, rowsPerBeat: number, step?: number): Grid {
  const rowFrames = ticksPerRow({ bpm, rowsPerBeat });
  return { bpm, rowsPerBeat, rowFrames, rowOf: (frame) => Math.round(frame / (step ?? rowFrames)) };
}

export const shiftOf = ({ rowOf, rowFrames }: Grid, frame: number): number =>
  Math.abs(rowOf(frame) * rowFrames - frame);

/** Rows that the user chose. At a steady tempo they follow the beats, so a rounded tempo leaves the rhythm alone. */
export function fixedGrid(tempo: number, isSteady: boolean, rowsPerBeat: number): Grid {
  const bpm = Math.max(1, Math.round(tempo));
  if (!(Number.isInteger(rowsPerBeat) && rowsPerBeat >= 1 && ticksPerRow({ bpm, rowsPerBeat }) >= 1)) {
    throw new RangeError(`at ${bpm} bpm a beat cannot have ${rowsPerBeat} rows`);
  }
  return gridOf(bpm, rowsPerBeat, isSteady ? (60 * SAMPLE_RATE) / tempo / rowsPerBeat : undefined);
}

/**
 * The plainest rows that keep every note on its time, or else the finest of at least `shortestRow` frames. A song has
 * one tempo and rows of whole frames, so notes are placed by the clock, and no error builds up.
 */
export function chooseGrid(tempo: number, moments: Moments, shortestRow: number): Grid {
  const bpm = Math.max(1, Math.round(tempo));
  const beatFrames = (60 * SAMPLE_RATE) / bpm;
  const finest = Math.max(1, Math.min(Math.floor(beatFrames / shortestRow), Math.ceil(beatFrames / TOLERANCE.onsets)));
  const all = Array.from({ length: finest }, (_, index) => index + 1);
  // Rows that divide the beat exactly let a bar that repeats be stored once.
  const order = [...MUSICAL_ROWS, ...all.filter((rows) => beatFrames % rows === 0), ...all];
  const grids = order.filter((rows) => rows <= finest).map((rows) => gridOf(bpm, rows));
  const keeps = (tolerance: number) => (grid: Grid) =>
    moments.onsets.every((frame) => shiftOf(grid, frame) <= tolerance) &&
    moments.others.every((frame) => shiftOf(grid, frame) <= TOLERANCE.others);
  const plain = grids.filter(({ rowsPerBeat }) => rowsPerBeat <= 24);
  return plain.find(keeps(1)) ?? grids.find(keeps(TOLERANCE.onsets)) ?? grids.at(-1)!;
}

/** A bar where that fits the length and is not too long to edit, or else a beat. */
export function choosePatternRows({ rowsPerBeat }: Grid, rows: number): number {
  const bar = 4 * rowsPerBeat;
  return bar <= 256 && rows % bar === 0 ? bar : rowsPerBeat;
}
