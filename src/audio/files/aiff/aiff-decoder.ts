import { bytesPerFrame, type PcmFormat, type StoredSampleFormat } from "../../pcm/format.ts";
import { type ByteSource, bytesAt } from "../byte-source.ts";
import { tagAt } from "../bytes.ts";
import { type AudioFile, AudioFileError, checkClaimedShape } from "../decoder.ts";
import { openPcmRegion } from "../pcm-file.ts";
import { type Chunk, chunkBody, chunksBetween } from "../riff/chunks.ts";

const INTEGERS_BY_BYTES: Record<number, StoredSampleFormat> = { 1: "s8", 2: "s16", 3: "s24", 4: "s32" };
/** The compression types of AIFF-C that name their own width, in lower case. */
const NAMED_FORMATS: Record<string, StoredSampleFormat> = {
  "raw ": "u8",
  in24: "s24",
  in32: "s32",
  fl32: "f32",
  fl64: "f64",
  alaw: "alaw",
  ulaw: "mulaw",
};

/** An 80-bit float: a sign, 15 bits of exponent, and a 64-bit mantissa with its leading 1 spelt out. */
function readExtended(view: DataView, at: number): number {
  const head = view.getInt16(at);
  return (head < 0 ? -1 : 1) * Number(view.getBigUint64(at + 2)) * 2 ** ((head & 0x7fff) - 16383 - 63);
}

function readCommonChunk(source: ByteSource, chunk: Chunk): { format: PcmFormat; frames: number } {
  const isAiffC = tagAt(bytesAt(source, 8, 4), 0) === "AIFC";
  const body = chunkBody(source, chunk, isAiffC ? 22 : 18);
  const channels = body.getUint16(0);
  const bits = body.getUint16(6);
  const sampleRate = Math.round(readExtended(body, 8));
  checkClaimedShape("AIFF", sampleRate, channels);
  const compression = isAiffC ? tagAt(bytesAt(source, chunk.offset + 18, 4), 0).toLowerCase() : "none";
  const isInteger = ["none", "twos", "sowt"].includes(compression);
  const sampleFormat = isInteger ? INTEGERS_BY_BYTES[Math.ceil(bits / 8)] : NAMED_FORMATS[compression];
  if (!sampleFormat) {
    throw new AudioFileError(
      isInteger
        ? `the AIFF header claims ${bits}-bit samples; 1 to 32 bits can be read`
        : `the sound is compressed with ${JSON.stringify(compression)}, which cannot be read: save it as PCM`,
    );
  }
  return {
    format: { sampleRate, channels, sampleFormat, bigEndian: compression !== "sowt" },
    frames: body.getUint32(2),
  };
}

export function openAiff(source: ByteSource): AudioFile {
  let common: Chunk | undefined;
  let sound: Chunk | undefined;
  for (const chunk of chunksBetween(source, 12, source.size, true)) {
    if (chunk.id === "COMM") common ??= chunk;
    if (chunk.id === "SSND") sound ??= chunk;
    if (common && sound) break;
  }
  if (!common || !sound) {
    throw new AudioFileError(`the AIFF file is cut off or damaged: it has no "${common ? "SSND" : "COMM"}" chunk`);
  }
  const { format, frames } = readCommonChunk(source, common);
  // A writer to a pipe leaves the sizes at 0.
  const isUnsized = sound.size === 0;
  const padding = chunkBody(source, isUnsized ? { ...sound, size: 8 } : sound, 8).getUint32(0);
  const claimedBytes = isUnsized ? undefined : frames * bytesPerFrame(format);
  return openPcmRegion(source, { type: "aiff", format, offset: sound.offset + 8 + padding, claimedBytes });
}
