import { SAMPLE_RATE } from "../parameters.ts";
import { ticksPerRow } from "../wiring.ts";
import type { TimedNote, Timeline } from "./timeline.ts";

export interface Grid {
  bpm: number;
  rowsPerBeat: number;
  rowsPerPattern: number;
  /** How much of the timeline a row stands for. */
  rowSeconds: number;
  /** How far the start of a note moves at most, in seconds. */
  largestShift: number;
}

/** All hold sixteenths, and some triplets. */
const ROWS_PER_BEAT = [4, 8, 12, 16, 24, 32, 48, 96];
/** About the least shift that is heard, in seconds. The end of a note matters less than its start. */
const TOLERANCE = { start: 0.012, end: 0.035 };
const MAX_ROWS_PER_PATTERN = 256;

function largestShift(notes: TimedNote[], edge: "start" | "end", rowSeconds: number): number {
  return notes.reduce((largest, note) => {
    const time = note[edge] ?? 0;
    return Math.max(largest, Math.abs(time - Math.round(time / rowSeconds) * rowSeconds));
  }, 0);
}

/** The coarsest rows that move no note audibly. */
export function chooseGrid(timeline: Timeline): Grid {
  const bpm = Math.max(1, Math.round(timeline.bpm));
  const notes = timeline.parts.flatMap((part) => part.notes);
  const secondsOfRow = (rowsPerBeat: number) =>
    timeline.hasSteadyBeat ? 60 / timeline.bpm / rowsPerBeat : ticksPerRow({ bpm, rowsPerBeat }) / SAMPLE_RATE;
  const fits = (rowsPerBeat: number) =>
    largestShift(notes, "start", secondsOfRow(rowsPerBeat)) <= TOLERANCE.start &&
    largestShift(notes, "end", secondsOfRow(rowsPerBeat)) <= TOLERANCE.end;
  const rowsPerBeat = ROWS_PER_BEAT.find(fits) ?? ROWS_PER_BEAT.at(-1)!;
  const rowSeconds = secondsOfRow(rowsPerBeat);
  const rowsPerBar = Math.max(1, Math.round(timeline.beatsPerPattern * rowsPerBeat));
  // A long bar is split into equal patterns.
  let rowsPerPattern = Math.min(rowsPerBar, MAX_ROWS_PER_PATTERN);
  while (rowsPerBar % rowsPerPattern !== 0) rowsPerPattern--;
  return { bpm, rowsPerBeat, rowsPerPattern, rowSeconds, largestShift: largestShift(notes, "start", rowSeconds) };
}
