import { bigEndian, tagAt, tagBytes, viewOf } from "../bytes.ts";
import type { FrameHeader } from "./frame-header.ts";

/** What the Xing and LAME tags in the first frame say of the frames after it. */
export interface GaplessTag {
  mpegFrames: number | undefined;
  /** The audio frames that the encoder put before and after the sound. */
  trim: { delay: number; padding: number } | undefined;
}

/** The optional fields of a Xing tag, in the order of their flags: frames, bytes, seek table, quality. */
const FIELD_BYTES = [4, 4, 100, 4];
const LAME = { bytes: 36, method: 9, trim: 21, fileBytes: 28, soundCrc: 32, tagCrc: 34 };
const VBRI_OFFSET = 36;
export const TAG_BYTES: number = 120 + LAME.bytes;

/** Undefined if the frame is ordinary sound. */
export function readGaplessTag(frame: Uint8Array, { tagOffset }: FrameHeader): GaplessTag | undefined {
  if (tagAt(frame, VBRI_OFFSET) === "VBRI") return { mpegFrames: undefined, trim: undefined };
  if (!/^(Xing|Info)$/.test(tagAt(frame, tagOffset)) || frame.length < tagOffset + 12) return undefined;
  const view = viewOf(frame);
  const flags = view.getUint32(tagOffset + 4);
  const mpegFrames = flags & 1 ? view.getUint32(tagOffset + 8) : undefined;
  const lame = FIELD_BYTES.reduce((at, bytes, bit) => at + ((flags >> bit) & 1) * bytes, tagOffset + 8);
  if (frame.length < lame + LAME.trim + 4 || !/^\w{2}/.test(tagAt(frame, lame))) return { mpegFrames, trim: undefined };
  const packed = view.getUint32(lame + LAME.trim) >>> 8;
  return { mpegFrames, trim: { delay: packed >> 12, padding: packed & 0xfff } };
}

/** LAME's CRC-16, which takes the lowest bit first. */
export function lameCrc(bytes: Uint8Array, start = 0): number {
  let register = start;
  for (let i = 0; i < bytes.length; i++) {
    register ^= bytes[i]!;
    for (let bit = 0; bit < 8; bit++) register = (register >> 1) ^ (-(register & 1) & 0xa001);
  }
  return register;
}

export interface StreamSummary {
  /** 0 while it is unknown, as are the next two. */
  mpegFrames: number;
  fileBytes: number;
  soundCrc: number;
  delay: number;
  padding: number;
}

/** Writes the tags of a stream of constant bit rate into an empty frame. */
export function writeGaplessTag(frame: Uint8Array, { tagOffset }: FrameHeader, stream: StreamSummary): void {
  const tag = frame.subarray(tagOffset);
  tag.set(tagBytes("Info"));
  tag[7] = 0b1111;
  tag.set(bigEndian(stream.mpegFrames, 4), 8);
  tag.set(bigEndian(stream.fileBytes, 4), 12);
  for (let percent = 0; percent < 100; percent++) tag[16 + percent] = (256 * percent) / 100;
  const lame = tag.subarray(TAG_BYTES - LAME.bytes);
  // Players trust the trim only under an encoder name that they know.
  lame.set(tagBytes("LAME3.100"));
  lame[LAME.method] = 1;
  lame.set(bigEndian((stream.delay << 12) | stream.padding, 3), LAME.trim);
  lame.set(bigEndian(stream.fileBytes, 4), LAME.fileBytes);
  lame.set(bigEndian(stream.soundCrc, 2), LAME.soundCrc);
  lame.set(bigEndian(lameCrc(frame.subarray(0, tagOffset + TAG_BYTES - 2)), 2), LAME.tagCrc);
}
