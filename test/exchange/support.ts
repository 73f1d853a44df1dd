import { assertPlayable, type Song, SongError } from "timbrel/song";
import { expect } from "vitest";

/** What a score plays, worked out row by row: times in seconds, notes as MIDI counts them. */
export function heardNotes({ bpm, rowsPerBeat, score, patch }: Song) {
  const rowSeconds = 60 / bpm / rowsPerBeat;
  const owners = patch.flatMap(({ name, numVoices }) => new Array(numVoices).fill(name));
  const notes: { instrument: string; key: number; start: number; end?: number }[] = [];
  let voice = 0;
  for (const { numVoices, order, patterns } of score.tracks) {
    let sounding: (typeof notes)[number] | undefined;
    for (let row = 0; row < score.length * score.rowsPerPattern; row++) {
      const note = patterns[order[Math.floor(row / score.rowsPerPattern)]]?.[row % score.rowsPerPattern] ?? 1;
      if (note === 1) continue;
      if (sounding) sounding.end = row * rowSeconds;
      sounding = note > 1 ? { instrument: owners[voice], key: note - 12, start: row * rowSeconds } : undefined;
      if (sounding) notes.push(sounding);
    }
    voice += numVoices;
  }
  return notes.sort((a, b) => a.start - b.start || a.key - b.key);
}

export function expectSongOrClearError(importer: () => { song: Song }) {
  let song: Song;
  try {
    song = importer().song;
  } catch (error) {
    expect(error).toBeInstanceOf(SongError);
    expect(error.message).not.toMatch(/undefined|NaN/);
    return;
  }
  assertPlayable(song);
}
