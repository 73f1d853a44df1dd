import { collect, songErrors } from "./check.ts";
import { countUnits, findPatchErrors } from "./check-patch.ts";
import { findPatchWarnings, findSongWarnings } from "./check-warnings.ts";
import { LIMITS } from "./limits.ts";
import type { Problem } from "./problems.ts";
import type { Instrument, Patch, Song, SongFile } from "./types.ts";

/** Errors first, each group in the order of the file. */
function inOrder(errors: Problem[], warnings: Problem[]): Problem[] {
  return [errors, warnings].flatMap((problems) => problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}

const isOversized = (patch: Patch): boolean => patch.length > LIMITS.voices || countUnits(patch) > LIMITS.units;

/** Every error and warning. Those of a song just as it was read have their file and line. */
export function checkSong(song: Song): Problem[] {
  const errors = songErrors(song);
  if (isOversized(song.patch) || song.score.tracks.length > LIMITS.tracks) return errors;
  const warnings = collect("warning", song, song.patch, (warn) => findSongWarnings(song, warn, errors.length > 0));
  return inOrder(errors, warnings);
}

function checkInstruments(data: object, patch: Patch, isWhole: boolean): Problem[] {
  const errors = collect("error", data, patch, (error) => findPatchErrors(patch, error, isWhole));
  if (isOversized(patch)) return errors;
  const warnings = collect("warning", data, patch, (warn) =>
    findPatchWarnings(patch, warn, isWhole, errors.length > 0),
  );
  return inOrder(errors, warnings);
}

export function checkPatch(patch: Patch): Problem[] {
  return checkInstruments(patch, patch, true);
}

/** An uneven stack is only a warning here, as the instrument next to it in a song may even it out. */
export function checkInstrument(instrument: Instrument): Problem[] {
  return checkInstruments(instrument, [instrument], false);
}

export function checkSongFile(file: SongFile): Problem[] {
  if (file.kind === "song") return checkSong(file.song);
  return file.kind === "patch" ? checkPatch(file.patch) : checkInstrument(file.instrument);
}
