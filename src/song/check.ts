import { findPatchErrors, isCount, type Report } from "./check-patch.ts";
import { LIMITS } from "./limits.ts";
import { type Path, type Problem, plural, problemAt, SongError, sourceOf } from "./problems.ts";
import type { Patch, Song } from "./types.ts";
import { countVoices, songSeconds, ticksPerRow } from "./wiring.ts";

function findSongErrors(song: Song, error: Report): void {
  const { bpm, rowsPerBeat, score, patch } = song;
  const counts: [string[], number, number][] = [
    [["rowsperbeat"], rowsPerBeat, 1],
    [["score", "rowsperpattern"], score.rowsPerPattern, 1],
    [["score", "length"], score.length, 0],
  ];
  const badCounts = counts.filter(([, value, least]) => !isCount(value, least));
  for (const [path, value, least] of badCounts) error(path, `${path.at(-1)} is ${value}, but must be ${least} or more`);
  if (!(bpm > 0)) error(["bpm"], `bpm is ${bpm}, but the tempo must be above 0`);
  else if (badCounts.length === 0) findLengthErrors(song, error);
  findTrackErrors(song, error);
  findPatchErrors(patch, error);
}

function findLengthErrors(song: Song, error: Report): void {
  if (ticksPerRow(song) < 1) {
    error(["bpm"], `at ${song.bpm} bpm and ${song.rowsPerBeat} rows per beat, a row is shorter than a sample`);
  } else if (songSeconds(song) > LIMITS.seconds) {
    const hours = (songSeconds(song) / 3600).toFixed(1);
    error(["score", "length"], `the song lasts ${hours} hours, and the limit is ${LIMITS.seconds / 3600}`);
  }
}

const isBadNote = (note: number): boolean => (note & 0xff) !== note;

function findBadNote(patterns: number[][], path: Path, error: Report): void {
  const index = patterns.findIndex((pattern) => pattern.some(isBadNote));
  if (index < 0) return;
  const row = patterns[index]!.findIndex(isBadNote);
  const note = `row ${row} of pattern ${index} has the note ${patterns[index]![row]}`;
  error([...path, index, row], `${note}, but notes are whole numbers from 0 to 255`);
}

function findTrackErrors({ score: { tracks }, patch }: Song, error: Report): void {
  if (tracks.length > LIMITS.tracks) {
    error(["score", "tracks"], `the song has ${tracks.length} tracks, and the limit is ${LIMITS.tracks}`);
    return;
  }
  const available = countVoices(patch);
  let used = 0;
  tracks.forEach(({ numVoices, order, patterns }, index) => {
    const path = ["score", "tracks", index, "numvoices"];
    if (!isCount(numVoices, 1)) error(path, `numvoices is ${numVoices}, but must be 1 or more`);
    if (!order.every(Number.isInteger)) error(path.with(-1, "order"), "the order list must hold only whole numbers");
    findBadNote(patterns, path.with(-1, "patterns"), error);
    if (used <= available && used + numVoices > available) {
      error(path, `the tracks use ${plural(countVoices(tracks), "voice")}, but the patch has only ${available}`);
    }
    used += numVoices;
  });
}

/** Runs a search for problems, and gives each its place in `patch` and in the file that `data` came from. */
export function collect(
  severity: Problem["severity"],
  data: object,
  patch: Patch,
  find: (report: Report) => void,
): Problem[] {
  const problems: Problem[] = [];
  find((path, message) => problems.push(problemAt(severity, message, path, patch, sourceOf(data))));
  return problems;
}

export function songErrors(song: Song): Problem[] {
  return collect("error", song, song.patch, (error) => findSongErrors(song, error));
}

/** @throws SongError if the song has errors. Warnings are not looked for. */
export function assertPlayable(song: Song): void {
  const errors = songErrors(song);
  if (errors.length > 0) throw new SongError(errors);
}

/** @throws SongError if the patch has errors. Knobs may be fractional. */
export function assertValidPatch(patch: Patch): void {
  const errors = collect("error", patch, patch, (error) => findPatchErrors(patch, error));
  if (errors.length > 0) throw new SongError(errors);
}
