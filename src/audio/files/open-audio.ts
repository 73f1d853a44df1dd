import { type ByteSource, bytesAt, sliceSource, toByteSource } from "./byte-source.ts";
import { tagAt } from "./bytes.ts";
import { type AudioDecoder, type AudioFile, AudioFileError } from "./decoder.ts";
import { ID3_HEADER_BYTES, id3TagSize } from "./id3.ts";
import { findFrames } from "./mp3/frame-header.ts";

const HEAD_BYTES = 1 << 14;

/** Files that people mistake for audio that can be read, by their first bytes. */
const OTHER_FORMATS: [signature: RegExp, advice: string][] = [
  [/^MThd|^RIFF....RMID/s, "this is a MIDI file, which holds notes and no sound: convert it to a song and render that"],
  [/^RIFF....DLS /s, "this is a DLS bank of samples, not one sound"],
  [/^....ftyp/s, "this is an MP4 file (M4A, AAC or video), which cannot be read: convert it to WAV or FLAC first"],
  [/^.E\xdf\xa3/s, "this is a WebM or Matroska file, which cannot be read: convert it to WAV or FLAC first"],
];

const startsWith = (head: Uint8Array, signature: RegExp) => signature.test(tagAt(head, 0, 12));

/** The first that recognizes a file reads it. Each codec is loaded on use. */
const decoders: AudioDecoder[] = [
  {
    name: "WAV",
    recognizes: (head) => startsWith(head, /^(RIFF|RIFX|RF64|BW64)....WAVE/s),
    open: async (source) => (await import("./wav/wav-decoder.ts")).openWav(source),
  },
  {
    name: "AIFF",
    recognizes: (head) => startsWith(head, /^FORM....AIF[FC]/s),
    open: async (source) => (await import("./aiff/aiff-decoder.ts")).openAiff(source),
  },
  {
    name: "FLAC",
    recognizes: (head) => startsWith(head, /^fLaC/),
    open: async (source) => (await import("./flac/flac-decoder.ts")).openFlac(source),
  },
  {
    name: "Ogg (Vorbis, Opus)",
    recognizes: (head) => startsWith(head, /^OggS/),
    open: async (source) => (await import("./ogg/ogg-decoder.ts")).openOgg(source),
  },
  {
    name: "MP3",
    // MP3 has no signature, and its frames may lie inside another container.
    recognizes: (head) => adviceFor(head) === undefined && findFrames(head) >= 0,
    open: async (source) => (await import("./mp3/mp3-decoder.ts")).openMp3(source),
  },
];

function adviceFor(head: Uint8Array): string | undefined {
  return OTHER_FORMATS.find(([signature]) => startsWith(head, signature))?.[1];
}

/** Adds a decoder, which is asked before those that are there. Returns a function that removes it again. */
export function registerDecoder(decoder: AudioDecoder): () => void {
  decoders.unshift(decoder);
  return () => {
    if (decoders.includes(decoder)) decoders.splice(decoders.indexOf(decoder), 1);
  };
}

function examine(input: Uint8Array | ArrayBuffer | ByteSource) {
  const whole = toByteSource(input);
  let start = 0;
  for (let size = 1; size > 0; start += size) size = id3TagSize(bytesAt(whole, start, ID3_HEADER_BYTES));
  const source = sliceSource(whole, Math.min(start, whole.size));
  const head = bytesAt(source, 0, HEAD_BYTES);
  return { source, head, isTagged: start > 0, decoder: decoders.find((decoder) => decoder.recognizes(head)) };
}

/** Whether a decoder recognizes the file by its content. It may still turn out to be damaged. */
export function isAudio(input: Uint8Array | ArrayBuffer | ByteSource): boolean {
  return examine(input).decoder !== undefined;
}

/** Opens a WAV, AIFF, FLAC, MP3, Vorbis or Opus file, or one that a registered decoder knows, told apart by content. */
export async function openAudio(input: Uint8Array | ArrayBuffer | ByteSource): Promise<AudioFile> {
  const { source, head, isTagged, decoder } = examine(input);
  if (decoder) return decoder.open(source);
  if (source.size === 0)
    throw new AudioFileError(isTagged ? "the file is cut off before its sound" : "the file is empty");
  const names = decoders.map(({ name }) => name).join(", ");
  throw new AudioFileError(adviceFor(head) ?? `not an audio file of a known format: ${names}`);
}
