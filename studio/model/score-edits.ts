import type { Song, Track } from "timbrel/song";
import { clamp, moved, Refusal, range } from "./basics.ts";
import { HIGHEST_NOTE, HOLD, NO_PATTERN } from "./notes.ts";
import { type Block, changeColumns, freePattern, NOTES, ORDER, padded, readBlock, withTracks } from "./sheets.ts";

export const MOST_POSITIONS = 999;

/** The order lists keep what lies past the end, so that lengthening the song brings it back. */
export function setLength(song: Song, length: number): Song {
  if (length > Math.max(MOST_POSITIONS, song.score.length)) {
    throw new Refusal(`The studio makes songs of up to ${MOST_POSITIONS} positions.`);
  }
  const lengthen = (track: Track): Track => ({ ...track, order: padded(track.order, length, NO_PATTERN) });
  return { ...song, score: { ...song.score, length, tracks: song.score.tracks.map(lengthen) } };
}

/** As with `setLength`, rows past the end are kept. */
export function setRowsPerPattern(song: Song, rowsPerPattern: number): Song {
  const tracks = song.score.tracks.map((track) => ({
    ...track,
    patterns: track.patterns.map((pattern) => padded(pattern, rowsPerPattern, HOLD)),
  }));
  return { ...song, score: { ...song.score, rowsPerPattern, tracks } };
}

/** Changes every track's order list alike, and the song's length by `growth`. */
function changeOrders(song: Song, growth: number, change: (order: number[]) => number[]): Song {
  const tracks = song.score.tracks.map((track) => ({
    ...track,
    order: change(padded(track.order, song.score.length, NO_PATTERN)),
  }));
  return setLength(withTracks(song, tracks), song.score.length + growth);
}

export const insertPositions = (song: Song, at: number, count: number): Song =>
  changeOrders(song, count, (order) => order.toSpliced(at, 0, ...padded([], count, NO_PATTERN)));

export const repeatPositions = (song: Song, at: number, count: number): Song =>
  changeOrders(song, count, (order) => order.toSpliced(at, 0, ...order.slice(at, at + count)));

export function removePositions(song: Song, at: number, count: number): Song {
  if (count >= song.score.length) throw new Refusal("A song keeps at least one position.");
  return changeOrders(song, -count, (order) => order.toSpliced(at, count));
}

export const movePositions = (song: Song, at: number, count: number, by: number): Song =>
  changeOrders(song, 0, (order) => moved(order, at, count, at + by));

/** From the top of a block to the end of the pattern where it ends. */
function toPatternEnd({ score: { rowsPerPattern } }: Song, block: Block): Block {
  return { ...block, lines: Math.ceil((block.line + block.lines) / rowsPerPattern) * rowsPerPattern - block.line };
}

export const insertRows = (song: Song, block: Block): Song =>
  changeColumns(song, NOTES, toPatternEnd(song, block), (notes) =>
    notes.map((_, at) => notes[at - block.lines] ?? HOLD),
  );

export const removeRows = (song: Song, block: Block): Song =>
  changeColumns(song, NOTES, toPatternEnd(song, block), (notes) =>
    notes.map((_, at) => notes[at + block.lines] ?? HOLD),
  );

/** Swaps a block with the row above (`by` is -1) or below it (1). */
export function moveRows(song: Song, block: Block, by: number): Song {
  const both = { ...block, line: block.line + Math.min(0, by), lines: block.lines + 1 };
  return changeColumns(song, NOTES, both, (notes) => moved(notes, by < 0 ? 1 : 0, block.lines, by < 0 ? 0 : 1));
}

export function transpose(song: Song, block: Block, semitones: number): Song {
  const shift = (note: number): number => {
    if (note <= HOLD) return note;
    if (note + semitones > HOLD && note + semitones <= HIGHEST_NOTE) return note + semitones;
    throw new Refusal("That would take a note out of range.");
  };
  return changeColumns(song, NOTES, block, (notes) => notes.map(shift));
}

export const stepPatterns = (song: Song, block: Block, by: number): Song =>
  changeColumns(song, ORDER, block, (slots) => slots.map((pattern) => clamp(pattern + by, NO_PATTERN, MOST_POSITIONS)));

/** Fills each column with a ramp from its first value to its last, as for a sweep on an effect track. */
export function interpolate(song: Song, block: Block): Song {
  const isRamp = (notes: number[]): boolean => notes.length > 2 && notes[0]! > HOLD && notes.at(-1)! > HOLD;
  if (!readBlock(song, NOTES, block).some(isRamp)) throw new Refusal("Select from one note to a later one first.");
  const ramp = (notes: number[]): number[] =>
    notes.map((_, at) => Math.round(notes[0]! + ((notes.at(-1)! - notes[0]!) * at) / (notes.length - 1)));
  return changeColumns(song, NOTES, block, (notes) => (isRamp(notes) ? ramp(notes) : notes));
}

export const countUses = (track: Track, pattern: number): number =>
  track.order.filter((each) => each === pattern).length;

/** Gives each slot of a block of the order list a copy of its pattern, unless it has the pattern to itself. */
export function makeUnique(song: Song, block: Block): Song {
  const tracks = song.score.tracks.map((old, index) => {
    if (index < block.track || index >= block.track + block.tracks) return old;
    const track = { ...old, order: [...old.order], patterns: [...old.patterns] };
    for (const position of range(block.line, block.line + block.lines)) {
      const pattern = track.order[position] ?? NO_PATTERN;
      if (!track.patterns[pattern] || countUses(track, pattern) < 2) continue;
      const copy = freePattern(track);
      while (track.patterns.length < copy) track.patterns.push(padded([], song.score.rowsPerPattern, HOLD));
      track.patterns[copy] = track.patterns[pattern];
      track.order[position] = copy;
    }
    return track;
  });
  return withTracks(song, tracks);
}

/** Drops the patterns that are never played, and merges equal ones. The song sounds as before. */
export function tidyPatterns(song: Song): Song {
  const { length, rowsPerPattern } = song.score;
  const tracks = song.score.tracks.map((track, index) => {
    const patterns: number[][] = [];
    const order = range(0, length).map((position) => {
      const notes = range(0, rowsPerPattern).map((row) => NOTES.get(song, index, position * rowsPerPattern + row));
      if (notes.every((note) => note === HOLD)) return NO_PATTERN;
      const found = patterns.findIndex((pattern) => String(pattern) === String(notes));
      return found < 0 ? patterns.push(notes) - 1 : found;
    });
    return { ...track, order, patterns };
  });
  return withTracks(song, tracks);
}
