import {
  checkSong,
  checkSongFile,
  createSong,
  foreignFormatOf,
  type Instrument,
  importCeol,
  importMidi,
  LIMITS,
  readSongFile,
  type Song,
  SongError,
} from "timbrel/song";
import { songRows } from "../model/voices.ts";

/** More would not fit the tallest element that browsers lay out. */
const MOST_ROWS = 500_000;

export interface ReadSong {
  kind: "song";
  song: Song;
  /** What an import could not carry over. */
  losses: string[];
  /** Errors at units, which the studio can show and the user can mend. */
  faults: SongError | undefined;
}

export const stemOf = (name: string): string => name.replace(/\.[^.]*$/, "") || "Untitled";

export function assertSongSize(bytes: number, name: string): void {
  if (bytes > LIMITS.fileBytes)
    throw new Error(`${name}: a song file may have up to ${LIMITS.fileBytes / 2 ** 20} MiB`);
}

function vetted(song: Song, losses: string[], name: string): ReadSong {
  const errors = checkSong(song).filter(({ severity }) => severity === "error");
  if (errors.some(({ unit }) => unit === undefined)) throw new SongError(errors);
  if (songRows(song) > MOST_ROWS) throw new Error(`${name}: the studio shows songs of up to ${MOST_ROWS} rows`);
  return { kind: "song", song, losses, faults: errors.length > 0 ? new SongError(errors) : undefined };
}

/** Reads any score or instrument that `timbrel convert` does. @throws with the place and the cause. */
export function readFile(bytes: Uint8Array, name: string): ReadSong | { kind: "instrument"; instrument: Instrument } {
  const foreign = foreignFormatOf(bytes, name);
  if (foreign) {
    const { song, losses } = (foreign === "midi" ? importMidi : importCeol)(bytes, { name });
    return vetted(song, losses, name);
  }
  const file = readSongFile(bytes, { name });
  if (file.kind !== "instrument") return vetted(file.kind === "song" ? file.song : createSong(file.patch), [], name);
  const errors = checkSongFile(file).filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new SongError(errors);
  return file;
}

/** As `readFile`, where an instrument becomes a song of its own. */
export function readAsSong(bytes: Uint8Array, name: string): ReadSong {
  const file = readFile(bytes, name);
  return file.kind === "song" ? file : vetted(createSong([file.instrument]), [], name);
}
