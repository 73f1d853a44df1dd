import { assertFileSize } from "./formats/document.ts";
import { isFourklang, readFourklang } from "./formats/fourklang.ts";
import { parseFullYaml } from "./formats/full-yaml.ts";
import { parseSimpleYaml } from "./formats/simple-yaml.ts";
import { decodeDocument } from "./formats/sointu.ts";
import { fileError, type SongError } from "./problems.ts";
import { decodeText } from "./text.ts";
import type { Instrument, Patch, Song, SongFile } from "./types.ts";

export interface ReadOptions {
  /** The file's name or path, for messages. An instrument with no name of its own is named after it. */
  name?: string;
}

function readAny(input: Uint8Array | string, name: string | undefined): SongFile {
  assertFileSize(input.length, name);
  if (typeof input !== "string" && isFourklang(input)) return readFourklang(input, name);
  const text = decodeText(input);
  return decodeDocument(parseSimpleYaml(text) ?? parseFullYaml(text, name), name);
}

/**
 * Reads a Sointu song or instrument, as YAML or JSON in any layout, or a 4klang instrument or patch. The content decides
 * which. What it returns may still have errors, such as an unknown unit: `checkSongFile` finds those.
 * @throws SongError if the file cannot be understood.
 */
export function readSongFile(input: Uint8Array | string, { name }: ReadOptions = {}): SongFile {
  const file = readAny(input, name);
  const stem = name?.replace(/^.*[/\\]/s, "").replace(/\.[^.]*$/, "");
  if (file.kind === "instrument" && stem) file.instrument.name ??= stem;
  return file;
}

const KINDS = { song: "a song", patch: "a patch with no score", instrument: "a single instrument" };

function wrongKind(file: SongFile, wanted: string, { name }: ReadOptions): SongError {
  return fileError(`the file holds ${KINDS[file.kind]}, not ${wanted}`, name);
}

/** As `readSongFile`, for a file that must hold a song. */
export function readSong(input: Uint8Array | string, options: ReadOptions = {}): Song {
  const file = readSongFile(input, options);
  if (file.kind !== "song") throw wrongKind(file, "a song", options);
  return file.song;
}

/** As `readSongFile`, for a file that must hold one instrument. */
export function readInstrument(input: Uint8Array | string, options: ReadOptions = {}): Instrument {
  const file = readSongFile(input, options);
  if (file.kind !== "instrument") throw wrongKind(file, "an instrument", options);
  return file.instrument;
}

/** The instruments of any file that `readSongFile` reads. */
export function readPatch(input: Uint8Array | string, options: ReadOptions = {}): Patch {
  const file = readSongFile(input, options);
  return file.kind === "song" ? file.song.patch : file.kind === "patch" ? file.patch : [file.instrument];
}
