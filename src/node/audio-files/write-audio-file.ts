import { AUDIO_FILE_TYPES, audioFileTypeOf } from "../../audio/files/file-types.ts";
import { type ByteSink, type WriteAudioOptions, type WrittenAudio, writeAudio } from "../../audio/files/write-audio.ts";
import type { AudioStream } from "../../audio/stream.ts";
import { letSignalsIn } from "../interrupt.ts";
import { openWholeFile, type WholeFile } from "../whole-file.ts";

export function sinkInto(file: WholeFile): ByteSink {
  return {
    write(bytes) {
      file.write(bytes);
      return letSignalsIn();
    },
    rewriteStart: (bytes) => file.seekable && file.write(bytes, 0),
  };
}

/**
 * Reads a stream to its end and writes it as a file, whole or not at all. The extension picks the type unless the
 * options name one. `-` is standard output.
 */
export async function writeAudioFile(
  path: string,
  stream: AudioStream,
  options: Partial<WriteAudioOptions> = {},
): Promise<WrittenAudio> {
  const type = options.type ?? audioFileTypeOf(path);
  if (!type) throw new Error(`cannot write ${path}: its extension must be one of .${AUDIO_FILE_TYPES.join(", .")}`);
  const file = openWholeFile(path);
  try {
    const written = await writeAudio(stream, sinkInto(file), { ...options, type });
    file.commit();
    return written;
  } finally {
    file.discard();
  }
}
