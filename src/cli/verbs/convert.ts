import { statSync } from "node:fs";
import { bytesAt } from "../../audio/files/byte-source.ts";
import type { AudioFileType } from "../../audio/files/file-types.ts";
import { isAudio } from "../../audio/files/open-audio.ts";
import { inputName, openFileSource } from "../../node/audio-files/file-source.ts";
import { openAudioFile } from "../../node/audio-files/open-audio-file.ts";
import { foreignFormatOf } from "../../song/exchange/recognize.ts";
import { addConvertOptions, type ConvertFlags, checkFlags, isAudioType, outputTypeOf } from "../convert/options.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

type InputKind = "audio" | "foreign score" | "other";

const SONG_NAME = /\.(ya?ml|json|4k[ip])$/i;

/** A pipe can be read only once, so it is taken for what the output calls for. */
function kindOf(path: string): InputKind {
  if (path === "-" || !statSync(path, { throwIfNoEntry: false })?.isFile()) return "other";
  const source = openFileSource(path);
  try {
    if (isAudio(source)) return "audio";
    return foreignFormatOf(bytesAt(source, 0, 256), path) ? "foreign score" : "other";
  } finally {
    source.close();
  }
}

async function toAudio(input: string, kind: InputKind, type: AudioFileType, flags: ConvertFlags): Promise<string[]> {
  if (kind === "foreign score") {
    throw new UsageError(`${input} holds notes, not sound: convert it to a .yml song, then use "timbrel render"`);
  }
  if (kind === "other" && SONG_NAME.test(input)) throw new UsageError(`a song becomes audio with "timbrel render"`);
  const { convertAudio } = await import("../convert/audio.ts");
  return convertAudio(await openAudioFile(input), type, flags);
}

/** Returns what the user should be warned of. */
async function convert(input: string, flags: ConvertFlags): Promise<string[]> {
  const asked = outputTypeOf(flags);
  const kind = kindOf(input);
  const type = asked ?? (kind === "audio" ? "wav" : "yaml");
  checkFlags(flags, type);
  if (isAudioType(type)) return toAudio(input, kind, type, flags);
  if (kind === "audio") throw new UsageError(`${input} holds sound, not notes, so it converts only to audio`);
  if (kind === "foreign score" || type === "midi") {
    return (await import("../convert/scores.ts")).convertScore(input, flags.output, type);
  }
  await (await import("../convert-song.ts")).convertSong(input, flags.output, type);
  return [];
}

export const define: DefineVerb = (command) => {
  command
    .description("Converts audio to another audio format, or a song, MIDI file or Bosca Ceoil song to a song or MIDI.")
    .argument("<input>", "a file, told apart by its content, or - for standard input");
  addConvertOptions(command).action(async (input: string, flags: ConvertFlags) => {
    for (const warning of await convert(input, flags)) console.error(`warning: ${inputName(input)}: ${warning}`);
  });
};
