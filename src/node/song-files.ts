import { closeSync, openSync, readSync } from "node:fs";
import { assertPlayable } from "../song/check.ts";
import { assertFileSize } from "../song/formats/document.ts";
import { parseSimpleYaml } from "../song/formats/simple-yaml.ts";
import { decodeDocument } from "../song/formats/sointu.ts";
import { fileError, SongError } from "../song/problems.ts";
import { decodeText } from "../song/text.ts";
import type { Song, SongFile } from "../song/types.ts";

const CHUNK_BYTES = 65536;
const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission to read it is denied",
};

const displayName = (path: string): string => (path === "-" ? "standard input" : path);

function readChunk(descriptor: number): Uint8Array {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (;;) {
    try {
      return chunk.subarray(0, readSync(descriptor, chunk));
    } catch (error) {
      // An empty pipe that someone made non-blocking: give its writer a millisecond.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** The bytes of a file, or of standard input for `-`. It stops at the size limit, as a pipe tells no size beforehand. */
export function readSongBytes(path: string): Uint8Array {
  let descriptor = 0;
  try {
    if (path !== "-") descriptor = openSync(path, "r");
    const chunks: Uint8Array[] = [];
    let size = 0;
    for (let chunk = readChunk(descriptor); chunk.length > 0; chunk = readChunk(descriptor)) {
      size += chunk.length;
      assertFileSize(size, displayName(path));
      chunks.push(chunk.length < CHUNK_BYTES ? new Uint8Array(chunk) : chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof SongError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw fileError(CAUSES[code] ?? `cannot be read: ${message}`, displayName(path));
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** Reads a song, patch or instrument file of any format, without checking it. `-` is standard input. */
export async function loadSongFile(path: string): Promise<SongFile> {
  const { readSongFile } = await import("../song/read.ts");
  return readSongFile(readSongBytes(path), { name: displayName(path) });
}

/**
 * Reads a song file and makes sure that it plays. `-` is standard input.
 * @throws SongError with the file, line and cause.
 */
export async function loadSong(path: string): Promise<Song> {
  const [bytes, name] = [readSongBytes(path), displayName(path)];
  // A song as Sointu saves it needs none of the other readers, which take longer to load than it takes to read.
  const simple = parseSimpleYaml(decodeText(bytes));
  const file = simple && decodeDocument(simple, name);
  const song = file?.kind === "song" ? file.song : (await import("../song/read.ts")).readSong(bytes, { name });
  assertPlayable(song);
  return song;
}
