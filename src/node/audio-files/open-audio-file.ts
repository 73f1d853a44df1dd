import { type AudioFile, AudioFileError } from "../../audio/files/decoder.ts";
import { isAudio, openAudio } from "../../audio/files/open-audio.ts";
import { type FileSource, inputName, openFileSource } from "./file-source.ts";

/** The same error with the file's name before its message, if the file's content is its cause. */
export function blameFile(path: string, error: unknown): unknown {
  if (!(error instanceof AudioFileError)) return error;
  return new AudioFileError(`${inputName(path)}: ${error.message}`, { cause: error.cause });
}

/** Like `openAudioFile`, for a file that is open already. Closing the result closes the source. */
export async function openAudioSource(source: FileSource, path: string): Promise<AudioFile> {
  const audio = await openAudio(source).catch((error) => {
    source.close();
    throw blameFile(path, error);
  });
  const { type, sampleRate, channels, frames, sampleFormat, warnings } = audio;
  let isOpen = true;
  let position = 0;
  const close = () => {
    isOpen = false;
    audio.close();
    source.close();
  };
  const read = (block: Float32Array) => {
    try {
      const count = isOpen ? audio.read(block) : 0;
      position += count;
      if (position === frames || count < Math.floor(block.length / channels)) close();
      return count;
    } catch (error) {
      close();
      throw blameFile(path, error);
    }
  };
  const fed = audio.ready && { ready: audio.ready.bind(audio) };
  return { type, sampleRate, channels, frames, sampleFormat, warnings, read, close, ...fed };
}

/** Opens an audio file of any known format, and reads it from the disk as it is needed. `-` is standard input. */
export async function openAudioFile(path: string): Promise<AudioFile> {
  return openAudioSource(openFileSource(path), path);
}

/** Whether a decoder recognizes the file by its content. Uses up a pipe. */
export function isAudioFile(path: string): boolean {
  const source = openFileSource(path);
  try {
    return isAudio(source);
  } finally {
    source.close();
  }
}
