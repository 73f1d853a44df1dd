import { checkChannels, checkSampleRate } from "../pcm/format.ts";
import type { AudioEncoder, AudioShape, CreateEncoder, EncoderOptions } from "./encoder.ts";
import { createRawEncoder } from "./raw-encoder.ts";
import { createWavEncoder } from "./wav/wav-encoder.ts";

/** The kinds of audio file that can be written, named by their extensions. */
export type AudioFileType = "wav" | "raw" | "flac" | "mp3" | "ogg";

const ENCODERS: Record<AudioFileType, () => Promise<CreateEncoder>> = {
  wav: async () => createWavEncoder,
  raw: async () => createRawEncoder,
  flac: async () => (await import("./flac/flac-encoder.ts")).createFlacEncoder,
  mp3: async () => (await import("./mp3/mp3-encoder.ts")).createMp3Encoder,
  ogg: async () => (await import("./ogg/ogg-encoder.ts")).createOggEncoder,
};

export const AUDIO_FILE_TYPES: readonly AudioFileType[] = ["wav", "raw", "flac", "mp3", "ogg"];

/** The type that a file name's extension asks for, in any letter case, or undefined if it is not one that we write. */
export function audioFileTypeOf(fileName: string): AudioFileType | undefined {
  return AUDIO_FILE_TYPES.find((type) => fileName.toLowerCase().endsWith(`.${type}`));
}

/** Loads the codec of a file type and starts a file. */
export async function createEncoder(
  type: AudioFileType,
  audio: AudioShape,
  options: EncoderOptions = {},
): Promise<AudioEncoder> {
  if (!AUDIO_FILE_TYPES.includes(type)) {
    throw new RangeError(`the file type is "${type}", but must be one of ${AUDIO_FILE_TYPES.join(", ")}`);
  }
  checkSampleRate(audio.sampleRate);
  checkChannels(audio.channels);
  if (audio.frames === Infinity) throw new RangeError("endless audio cannot be written to a file: give it a length");
  return (await ENCODERS[type]())(audio, options);
}
