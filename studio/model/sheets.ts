import type { Song, Track } from "timbrel/song";
import { range } from "./basics.ts";
import type { Place } from "./editor.ts";
import { HOLD, NO_PATTERN } from "./notes.ts";

export interface Write {
  track: number;
  line: number;
  value: number;
}

/** The notes, or the order list, as a table with a column for each track. */
export interface Sheet {
  blank: number;
  /** How many rows of the song a line stands for. */
  rowsPerLine(song: Song): number;
  get(song: Song, track: number, line: number): number;
  /** Cells outside the song are passed over. */
  set(song: Song, writes: readonly Write[]): Song;
}

export const padded = (list: readonly number[], length: number, filler: number): number[] =>
  Array.from({ length: Math.max(length, list.length) }, (_, index) => list[index] ?? filler);

export const withTracks = (song: Song, tracks: Track[]): Song => ({ ...song, score: { ...song.score, tracks } });

/** The first pattern number that is neither in use nor holds notes. */
export function freePattern({ order, patterns }: Track): number {
  let index = 0;
  while (order.includes(index) || patterns[index]?.some((note) => note !== HOLD)) index++;
  return index;
}

/** Puts a pattern in a slot of a track that is ours to change, making the pattern if there is none. */
function place({ score }: Song, track: Track, position: number, pattern: number): void {
  if (track.order.length < score.length) track.order = padded(track.order, score.length, NO_PATTERN);
  track.order[position] = pattern;
  while (track.patterns.length <= pattern) track.patterns.push(padded([], score.rowsPerPattern, HOLD));
}

function sheet(
  { blank, rowsPerLine, get }: Omit<Sheet, "set">,
  write: (song: Song, track: Track, line: number, value: number) => void,
): Sheet {
  const set: Sheet["set"] = (song, writes) => {
    const tracks = [...song.score.tracks];
    const next = withTracks(song, tracks);
    const lines = (song.score.length * song.score.rowsPerPattern) / rowsPerLine(song);
    for (const { track, line, value } of writes) {
      const old = song.score.tracks[track];
      if (!old || line < 0 || line >= lines || get(next, track, line) === value) continue;
      if (tracks[track] === old) tracks[track] = { ...old, order: [...old.order], patterns: [...old.patterns] };
      write(song, tracks[track]!, line, value);
    }
    return next;
  };
  return { blank, rowsPerLine, get, set };
}

export const ORDER: Sheet = sheet(
  {
    blank: NO_PATTERN,
    rowsPerLine: ({ score }) => score.rowsPerPattern,
    get: ({ score }, track, position) => Math.max(NO_PATTERN, score.tracks[track]?.order[position] ?? NO_PATTERN),
  },
  place,
);

export const NOTES: Sheet = sheet(
  {
    blank: HOLD,
    rowsPerLine: () => 1,
    get(song, track, row) {
      const { tracks, rowsPerPattern } = song.score;
      const pattern = ORDER.get(song, track, Math.floor(row / rowsPerPattern));
      return tracks[track]?.patterns[pattern]?.[row % rowsPerPattern] ?? HOLD;
    },
  },
  (song, track, row, note) => {
    const { rowsPerPattern } = song.score;
    const position = Math.floor(row / rowsPerPattern);
    const named = track.order[position] ?? NO_PATTERN;
    const pattern = named < 0 || named > track.patterns.length + 256 ? freePattern(track) : named;
    place(song, track, position, pattern);
    track.patterns[pattern] = padded(track.patterns[pattern]!, rowsPerPattern, HOLD).with(row % rowsPerPattern, note);
  },
);

export const SHEETS: Record<Place["sheet"], Sheet> = { notes: NOTES, order: ORDER };

/** A rectangle of a sheet. */
export interface Block {
  track: number;
  tracks: number;
  line: number;
  lines: number;
}

/** The selection, or else the cell under the cursor. */
export function selectedBlock(song: Song, place: Place, sheet: Sheet = SHEETS[place.sheet]): Block {
  const anchor = place.anchor ?? place;
  const [from, to] = [anchor, place].map(({ row }) => Math.floor(row / sheet.rowsPerLine(song))) as [number, number];
  return {
    track: Math.min(anchor.track, place.track),
    tracks: Math.abs(anchor.track - place.track) + 1,
    line: Math.min(from, to),
    lines: Math.abs(from - to) + 1,
  };
}

/** A column for each track. */
export function readBlock(song: Song, sheet: Sheet, { track, tracks, line, lines }: Block): number[][] {
  return range(track, track + tracks).map((at) => range(line, line + lines).map((each) => sheet.get(song, at, each)));
}

export function writeBlock(song: Song, sheet: Sheet, { track, line }: Block, columns: readonly number[][]): Song {
  const writes = columns.flatMap((column, x) =>
    column.map((value, y) => ({ track: track + x, line: line + y, value })),
  );
  // Where a pattern comes twice in the block, a cell that stays as it is must not undo the change of its twin.
  return sheet.set(
    song,
    writes.filter((write) => sheet.get(song, write.track, write.line) !== write.value),
  );
}

/** Rewrites each column of a block. All is read first, so a pattern that comes twice in it is changed once. */
export function changeColumns(song: Song, sheet: Sheet, block: Block, change: (column: number[]) => number[]): Song {
  return writeBlock(song, sheet, block, readBlock(song, sheet, block).map(change));
}
