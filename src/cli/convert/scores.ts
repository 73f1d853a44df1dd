import { inputName } from "../../node/audio-files/file-source.ts";
import { readSongBytes } from "../../node/song-files.ts";
import { writeWholeFile } from "../../node/whole-file.ts";
import { exportMidi } from "../../song/exchange/export-midi.ts";
import { importCeol } from "../../song/exchange/import-ceol.ts";
import { importMidi } from "../../song/exchange/import-midi.ts";
import { foreignFormatOf } from "../../song/exchange/recognize.ts";
import type { ImportedSong } from "../../song/exchange/timeline.ts";
import { readSong } from "../../song/read.ts";
import { writeSong } from "../../song/write.ts";
import type { SongFileType } from "./options.ts";

function loadScore(path: string): ImportedSong {
  const [bytes, name] = [readSongBytes(path), inputName(path)];
  const format = foreignFormatOf(bytes, name);
  if (format === "midi") return importMidi(bytes, { name });
  return format === "ceol" ? importCeol(bytes, { name }) : { song: readSong(bytes, { name }), losses: [] };
}

/** Converts from or to a format that is not Sointu's. Returns what could not be carried over. */
export function convertScore(input: string, output: string, type: SongFileType): string[] {
  const { song, losses } = loadScore(input);
  if (type !== "midi") {
    writeWholeFile(output, writeSong(song, { format: type }));
    return losses;
  }
  const midi = exportMidi(song);
  writeWholeFile(output, midi.bytes);
  return [...losses, ...midi.losses];
}
