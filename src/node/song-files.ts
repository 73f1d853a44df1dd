import { readFileSync } from "node:fs";
import { assertPlayable } from "../song/check.ts";
import { readSong } from "../song/read.ts";
import type { Song } from "../song/types.ts";

/** Reads a song file and makes sure that it plays. @throws SongError with the file, line and cause. */
export async function loadSong(path: string): Promise<Song> {
  const song = readSong(readFileSync(path), { name: path });
  assertPlayable(song);
  return song;
}
