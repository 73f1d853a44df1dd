import { PcmEncoder } from "../../pcm/encode.ts";
import { bytesPerSample, type SampleFormat } from "../../pcm/format.ts";
import { joinBytes, littleEndian, tagBytes } from "../bytes.ts";
import type { AudioShape, CreateEncoder } from "../encoder.ts";
import { FORMAT_TAG, UNKNOWN_SIZE } from "./wave-format.ts";

/** The most that leaves room for our longest header within a 32-bit size. */
const MAX_PLAIN_DATA_BYTES = UNKNOWN_SIZE - 256;
const DS64_BYTES = 28;
/** The usual speakers for 1 to 8 channels. */
const SPEAKER_MASKS = [0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];
/** What follows the format tag in the GUID of an extensible format. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];

const u16 = (value: number) => littleEndian(value, 2);
const u32 = (value: number) => littleEndian(Math.min(value, UNKNOWN_SIZE), 4);
const u64 = (value: number) => littleEndian(value, 8);

function chunk(id: string, ...fields: Uint8Array[]): Uint8Array {
  const body = joinBytes(fields);
  return joinBytes([tagBytes(id), u32(body.length), body]);
}

function formatChunk({ sampleRate, channels }: AudioShape, sampleFormat: SampleFormat): Uint8Array {
  const bits = 8 * bytesPerSample(sampleFormat);
  const frameBytes = (channels * bits) / 8;
  const tag = sampleFormat === "f32" ? FORMAT_TAG.float : FORMAT_TAG.integer;
  const layout = [u16(channels), u32(sampleRate), u32(sampleRate * frameBytes), u16(frameBytes), u16(bits)];
  if (channels <= 2) return chunk("fmt ", u16(tag), ...layout, ...(sampleFormat === "f32" ? [u16(0)] : []));
  const extension = [u16(bits), u32(SPEAKER_MASKS[channels - 1] ?? 0), u16(tag), Uint8Array.from(GUID_TAIL)];
  return chunk("fmt ", u16(FORMAT_TAG.extensible), ...layout, u16(22), ...extension);
}

/** `frames` is Infinity while the length is unknown, which gives the sizes that mean "read to the end". */
function buildHeader(audio: AudioShape, sampleFormat: SampleFormat, frames: number, mayBeLarge: boolean): Uint8Array {
  const dataBytes = frames * audio.channels * bytesPerSample(sampleFormat);
  const large = Number.isFinite(frames) && dataBytes > MAX_PLAIN_DATA_BYTES;
  if (large && !mayBeLarge) throw new RangeError(`the audio declared ${audio.frames} frames, but gave ${frames}`);
  const chunks = joinBytes([
    formatChunk(audio, sampleFormat),
    ...(sampleFormat === "f32" ? [chunk("fact", u32(frames))] : []),
    tagBytes("data"),
    u32(large ? UNKNOWN_SIZE : dataBytes),
  ]);
  const riffBytes = 4 + (mayBeLarge ? 8 + DS64_BYTES : 0) + chunks.length + dataBytes + (dataBytes % 2 || 0);
  if (large) {
    const sizes = chunk("ds64", u64(riffBytes), u64(dataBytes), u64(frames), u32(0));
    return joinBytes([tagBytes("RF64"), u32(UNKNOWN_SIZE), tagBytes("WAVE"), sizes, chunks]);
  }
  const roomForSizes = mayBeLarge ? [chunk("JUNK", new Uint8Array(DS64_BYTES))] : [];
  return joinBytes([tagBytes("RIFF"), u32(riffBytes), tagBytes("WAVE"), ...roomForSizes, chunks]);
}

/** WAV, or RF64 past 4 GiB. */
export const createWavEncoder: CreateEncoder = (audio, { sampleFormat = "f32", dither }) => {
  const pcm = new PcmEncoder(sampleFormat, { dither });
  const sampleBytes = bytesPerSample(sampleFormat);
  let frames = audio.frames ?? Infinity;
  let samplesWritten = 0;
  const mayBeLarge = frames * audio.channels * sampleBytes > MAX_PLAIN_DATA_BYTES;
  return {
    header: () => buildHeader(audio, sampleFormat, frames, mayBeLarge),
    encode(samples) {
      samplesWritten += samples.length;
      return pcm.encode(samples);
    },
    finish() {
      frames = samplesWritten / audio.channels;
      return new Uint8Array((samplesWritten * sampleBytes) % 2);
    },
    get clipped() {
      return pcm.clipped;
    },
  };
};
