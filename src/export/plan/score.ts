import type { Score } from "../../song/types.ts";

export const RELEASE = 0;
export const HOLD = 1;

/** A track, written out. */
export interface Lane {
  voices: number;
  /** One for each row of the song. A release of what is already released has become a hold. */
  notes: number[];
}

export function lanesOf({ tracks, length, rowsPerPattern }: Score): Lane[] {
  return tracks.map(({ numVoices, order, patterns }) => {
    let isHeld = false;
    const notes = Array.from({ length: length * rowsPerPattern }, (_, row) => {
      const note = patterns[order[Math.floor(row / rowsPerPattern)] ?? -1]?.[row % rowsPerPattern] ?? HOLD;
      if (note === RELEASE && !isHeld) return HOLD;
      if (note !== HOLD) isHeld = note !== RELEASE;
      return note;
    });
    return { voices: numVoices, notes };
  });
}

/** Stands for a row of a released track, where a hold and a release do the same. */
const REST = -1;

function markRests(notes: number[]): number[] {
  let isHeld = false;
  return notes.map((note) => {
    if (note === HOLD) return isHeld ? HOLD : REST;
    isHeld = note !== RELEASE;
    return note;
  });
}

export interface PatternOptions {
  /** It need not divide the length of the song. */
  rowsPerPattern: number;
  /** What fills the rows where either would do. */
  rest: typeof HOLD | typeof RELEASE;
}

/** The note of a lane at a row is `patterns[orders[lane][floor(row / rowsPerPattern)]][row % rowsPerPattern]`. */
export interface PatternTable {
  rowsPerPattern: number;
  /** Shared by all lanes, in order of first use. There may be more than 256. */
  patterns: number[][];
  orders: number[][];
}

const agree = (a: number, b: number): boolean => a === b || (a <= HOLD && b <= HOLD && (a === REST || b === REST));

/** Cuts the lanes into patterns, and merges those that play alike. */
export function sharePatterns(lanes: Lane[], { rowsPerPattern, rest }: PatternOptions): PatternTable {
  const patterns: number[][] = [];
  const byNotes = new Map<string, number[]>();
  const place = (wanted: number[]): number => {
    const key = wanted.map((note) => Math.max(note, HOLD)).join();
    const alike = byNotes.get(key) ?? [];
    byNotes.set(key, alike);
    const found = alike.find((index) => patterns[index]!.every((note, row) => agree(note, wanted[row]!)));
    if (found === undefined) {
      alike.push(patterns.length);
      return patterns.push(wanted) - 1;
    }
    patterns[found] = patterns[found]!.map((note, row) => (note === REST ? wanted[row]! : note));
    return found;
  };
  const orders = lanes.map((lane) => {
    const notes = markRests(lane.notes);
    return Array.from({ length: Math.ceil(notes.length / rowsPerPattern) }, (_, position) =>
      place(Array.from({ length: rowsPerPattern }, (_, row) => notes[position * rowsPerPattern + row] ?? REST)),
    );
  });
  return { rowsPerPattern, orders, patterns: patterns.map((notes) => notes.map((n) => (n === REST ? rest : n))) };
}

/** Pattern lengths worth trying, the song's own first. */
export function patternLengths(own: number): number[] {
  const lengths = [own, own / 2, own * 2, own / 4, own * 4, 16, 8, 32, 4, 64, own / 3];
  return [...new Set(lengths.filter(Number.isInteger))];
}
