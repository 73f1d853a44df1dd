import { extname } from "node:path";
import { loadSongFile } from "../node/song-files.ts";
import { writeWholeFile } from "../node/whole-file.ts";
import { createSong } from "../song/edit.ts";
import { SongError } from "../song/problems.ts";
import { checkSongFile } from "../song/report.ts";
import type { SongFile } from "../song/types.ts";
import { type WriteOptions, writeInstrument, writeSong } from "../song/write.ts";
import { UsageError } from "./verb.ts";

const FORMATS = new Map<string, WriteOptions["format"]>([
  ["yml", "yaml"],
  ["yaml", "yaml"],
  ["json", "json"],
]);

function chooseFormat(output: string, asked: string | undefined): WriteOptions["format"] {
  const name = asked ?? (output === "-" ? "yaml" : extname(output).slice(1));
  const format = FORMATS.get(name.toLowerCase());
  if (format) return format;
  if (asked) throw new UsageError(`a song is written as yaml or json, not ${asked}`);
  throw new UsageError(
    `cannot write a song as ${output}: end the name in .yml or .json, or use "timbrel render" for audio`,
  );
}

/** Sointu has no file for a patch alone, so one becomes a song with an empty score. */
function textOf(file: SongFile, options: WriteOptions): string {
  if (file.kind === "instrument") return writeInstrument(file.instrument, options);
  return writeSong(file.kind === "song" ? file.song : createSong(file.patch), options);
}

/** Converts a song, patch or instrument file to YAML or JSON, by `format` or else the extension of `output`. */
export async function convertSong(input: string, output: string, format?: string): Promise<void> {
  const options = { format: chooseFormat(output, format) };
  const file = await loadSongFile(input);
  const errors = checkSongFile(file).filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new SongError(errors);
  writeWholeFile(output, textOf(file, options));
}
