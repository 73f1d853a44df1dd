import type { Song } from "timbrel/song";
import { HOLD, noteText, patternText, RELEASE } from "../../../model/notes.ts";
import { countUses } from "../../../model/score-edits.ts";
import { NOTES, ORDER } from "../../../model/sheets.ts";
import type { Look } from "./grid.tsx";

export const positionLook = (_: Song, position: number): Look => ({
  text: String(position),
  class: position % 4 === 0 ? "beat" : "",
});

export function slotLook(song: Song, track: number, position: number): Look {
  const pattern = ORDER.get(song, track, position);
  const hasNotes = song.score.tracks[track]!.patterns[pattern]?.some((note) => note > HOLD);
  return { text: patternText(pattern), class: pattern < 0 ? "blank" : hasNotes ? "slot" : "release" };
}

export function rowLook({ score: { rowsPerPattern }, rowsPerBeat }: Song, line: number): Look {
  const row = line % rowsPerPattern;
  const text = String(row).padStart(2, "0");
  if (row === 0) return { text, class: "beat first", tag: String(line / rowsPerPattern) };
  return { text, class: row % rowsPerBeat === 0 ? "beat" : "" };
}

/** A pattern's first row carries its number, with a star if the pattern is used elsewhere too. */
export function noteLook(song: Song, index: number, line: number): Look {
  const { rowsPerPattern, tracks } = song.score;
  const track = tracks[index]!;
  const pattern = ORDER.get(song, index, Math.floor(line / rowsPerPattern));
  if (pattern < 0) return { text: "·", class: "blank" };
  const note = NOTES.get(song, index, line);
  const tag =
    line % rowsPerPattern === 0 ? patternText(pattern) + (countUses(track, pattern) > 1 ? "*" : "") : undefined;
  return {
    text: noteText(note, track.effect),
    class: note === HOLD ? "blank" : note === RELEASE ? "release" : "note",
    tag,
  };
}
