import type { PcmFormat, StoredSampleFormat } from "../../pcm/format.ts";
import type { ByteSource } from "../byte-source.ts";
import { AudioFileError, checkClaimedShape } from "../decoder.ts";
import { type Chunk, chunkBody } from "../riff/chunks.ts";
import { FORMAT_TAG } from "./wave-format.ts";

export interface FormatChunk {
  /** For an extensible format, the tag inside it. */
  tag: number;
  channels: number;
  sampleRate: number;
  frameBytes: number;
  bits: number;
}

/** By tag, then by the bytes that a sample takes. */
const SAMPLE_FORMATS: Record<number, Record<number, StoredSampleFormat>> = {
  [FORMAT_TAG.integer]: { 1: "u8", 2: "s16", 3: "s24", 4: "s32" },
  [FORMAT_TAG.float]: { 4: "f32", 8: "f64" },
  [FORMAT_TAG.aLaw]: { 1: "alaw" },
  [FORMAT_TAG.muLaw]: { 1: "mulaw" },
};
const OTHER_CODECS: Record<number, string> = { 2: "Microsoft ADPCM", 17: "IMA ADPCM", 49: "GSM", 8192: "AC-3" };

export function readFormatChunk(source: ByteSource, chunk: Chunk, bigEndian = false): FormatChunk {
  const body = chunkBody(source, chunk, 16);
  const u16 = (at: number) => body.getUint16(at, !bigEndian);
  const tag = u16(0) === FORMAT_TAG.extensible ? chunkBody(source, chunk, 26).getUint16(24, !bigEndian) : u16(0);
  return { tag, channels: u16(2), sampleRate: body.getUint32(4, !bigEndian), frameBytes: u16(12), bits: u16(14) };
}

export function pcmFormatOf({ tag, channels, sampleRate, frameBytes, bits }: FormatChunk): PcmFormat {
  checkClaimedShape("WAV", sampleRate, channels);
  const byWidth = SAMPLE_FORMATS[tag];
  if (!byWidth) {
    const codec = OTHER_CODECS[tag] ?? `the codec with tag ${tag}`;
    throw new AudioFileError(`the sound is compressed with ${codec}, which cannot be read: save it as PCM`);
  }
  // Samples may lie at the top of wider cells, as 24 bits in 4 bytes. A frame size that makes no sense is ignored.
  const cell = frameBytes / channels;
  const sampleFormat = byWidth[bits > 0 && 8 * cell >= bits && byWidth[cell] ? cell : Math.ceil(bits / 8)];
  if (!sampleFormat)
    throw new AudioFileError(`the WAV header claims ${bits}-bit samples, which its format cannot have`);
  return { sampleRate, channels, sampleFormat };
}
