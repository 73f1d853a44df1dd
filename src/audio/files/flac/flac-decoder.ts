import type { StoredSampleFormat } from "../../pcm/format.ts";
import { type ByteSource, ByteWindow, bytesAt } from "../byte-source.ts";
import { viewOf } from "../bytes.ts";
import { openCodedAudio } from "../coded-file.ts";
import { type AudioFile, AudioFileError, checkClaimedShape, cutOffWarning, formatSeconds } from "../decoder.ts";
import { BitReader } from "./bit-reader.ts";
import { STREAM_INFO_BYTES } from "./flac-format.ts";
import { FrameDecoder, type StreamInfo } from "./frame-decoder.ts";

const FORMATS_BY_BYTES: StoredSampleFormat[] = ["s8", "s16", "s24", "s32"];
const MIN_FRAME_BYTES = 10;
const MAX_HEADER_BYTES = 16;
const SEARCH_BYTES = 1 << 16;
/** A cut leaves one broken frame at the end, and tags or noise may look like the start of a few more. */
const MAX_BROKEN_FRAMES = 16;

function readStreamInfo(source: ByteSource): StreamInfo {
  const reader = new BitReader(bytesAt(source, 4, 4 + STREAM_INFO_BYTES));
  const blockType = reader.unsigned(8) & 0x7f;
  const size = reader.unsigned(24);
  const blockSizes = { minBlockFrames: reader.unsigned(16), maxBlockFrames: reader.unsigned(16) };
  reader.unsigned(48); // The sizes of the smallest and the largest frame.
  const sampleRate = reader.unsigned(20);
  const channels = reader.unsigned(3) + 1;
  const info = { ...blockSizes, sampleRate, channels, depth: reader.unsigned(5) + 1, frames: reader.unsigned(36) };
  if (blockType !== 0 || size !== STREAM_INFO_BYTES || reader.overran) {
    throw new AudioFileError("the FLAC file is cut off or damaged: it does not start with its stream information");
  }
  checkClaimedShape("FLAC", sampleRate, channels);
  return info;
}

function skipMetadata(window: ByteWindow, size: number): number {
  for (let at = 4; at + 4 <= size; ) {
    const header = viewOf(window.at(at, 4)).getInt32(0);
    at += 4 + (header & 0xffffff);
    if (header < 0 && at <= size) return at;
  }
  throw new AudioFileError("the FLAC file is cut off or damaged: it ends inside its tags");
}

/** The last whole frame tells the true length, which the header of a piped or cut-off file does not. */
function findEnd(source: ByteSource, decoder: FrameDecoder, start: number): { position: number; isCut: boolean } {
  let broken = 0;
  for (let end = source.size; end > start; end -= SEARCH_BYTES) {
    const from = Math.max(start, end - SEARCH_BYTES);
    const bytes = bytesAt(source, from, end - from + MAX_HEADER_BYTES);
    for (let at = end - from - 1; at >= 0; at--) {
      if (bytes[at] !== 0xff || !decoder.headerOf(bytes.subarray(at))?.fits) continue;
      const frame = decoder.decode(bytesAt(source, from + at, decoder.maxFrameBytes));
      if (frame) {
        const after = from + at + frame.bytes;
        const rest = bytesAt(source, after, MAX_HEADER_BYTES);
        if (rest.length === MAX_HEADER_BYTES && decoder.headerOf(rest)?.fits === false) {
          throw new AudioFileError(`the FLAC file changes its rate, channels or depth at byte ${after}`);
        }
        return { position: frame.position + frame.planes[0]!.length, isCut: rest[0] === 0xff };
      }
      if (++broken > MAX_BROKEN_FRAMES)
        throw new AudioFileError("the FLAC file is damaged: its last frames are broken");
    }
  }
  if (broken === 0 && source.size - start > MAX_HEADER_BYTES) {
    throw new AudioFileError("the FLAC file is damaged: no frame fits its stream information");
  }
  return { position: 0, isCut: source.size > start };
}

export function openFlac(source: ByteSource): AudioFile {
  const info = readStreamInfo(source);
  const { sampleRate, channels } = info;
  const window = new ByteWindow(source);
  const decoder = new FrameDecoder(info);
  let at = skipMetadata(window, source.size);
  const end = findEnd(source, decoder, at);
  // A piece cut from a longer stream keeps that stream's numbering.
  const first = decoder.decode(window.at(at, decoder.maxFrameBytes))?.position ?? 0;
  const frames = end.position - first;
  if (frames < 0 || frames > ((source.size - at) / MIN_FRAME_BYTES) * info.maxBlockFrames) {
    throw new AudioFileError(
      `the FLAC file is damaged: ${source.size} bytes cannot hold the ${frames} frames it claims`,
    );
  }
  const isCut = info.frames === 0 ? end.isCut : frames < info.frames;
  let position = first;
  return openCodedAudio({
    type: "flac",
    sampleRate,
    channels,
    frames,
    sampleFormat: FORMATS_BY_BYTES[Math.ceil(info.depth / 8) - 1],
    warnings: isCut ? [cutOffWarning(frames, sampleRate, info.frames || undefined)] : [],
    next() {
      const frame = decoder.decode(window.at(at, decoder.maxFrameBytes));
      if (frame?.position !== position) {
        const place = `${formatSeconds(position - first, sampleRate)} (byte ${at})`;
        throw new AudioFileError(`the FLAC file is damaged at ${place}: a frame is broken or missing`);
      }
      at += frame.bytes;
      position += frame.planes[0]!.length;
      return frame.planes;
    },
  });
}
