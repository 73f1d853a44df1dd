import { createCrc } from "../crc.ts";
import type { AudioShape } from "../encoder.ts";
import type { BitWriter } from "./bit-writer.ts";
import {
  BIT_DEPTHS,
  CRC8_POLYNOMIAL,
  CRC16_POLYNOMIAL,
  FRAME_SYNC,
  RATE_CODE,
  SAMPLE_RATES,
  STEREO,
} from "./flac-format.ts";
import { bestFixedOrder, SubframeEncoder } from "./subframe-encoder.ts";

export const BLOCK_FRAMES = 4096;
const BLOCK_SIZE_CODE = { frames4096: 12, in16Bits: 7 };

function rateCodeOf(sampleRate: number): number {
  if (SAMPLE_RATES.includes(sampleRate)) return SAMPLE_RATES.indexOf(sampleRate);
  if (sampleRate <= 0xffff) return RATE_CODE.hertzIn16Bits;
  return sampleRate % 10 === 0 && sampleRate / 10 <= 0xffff ? RATE_CODE.tensIn16Bits : RATE_CODE.fromStreamInfo;
}

/** The frame number is stored the way UTF-8 stores a character. */
function writeFrameNumber(out: BitWriter, number: number): void {
  let following = 0;
  if (number >= 0x80) for (following = 1; number >= 2 ** (5 * following + 6); ) following++;
  out.write(following === 0 ? number : (0xff80 >> following) | (number >> (6 * following)), 8);
  while (following-- > 0) out.write(0x80 | ((number >> (6 * following)) & 0x3f), 8);
}

/** Writes blocks of interleaved integers as FLAC frames. */
export class FrameEncoder {
  readonly #out: BitWriter;
  readonly #audio: AudioShape;
  readonly #depth: number;
  readonly #subframes: SubframeEncoder;
  /** A block of each channel. Stereo has two more, for mid and side. */
  readonly #planes: Int32Array[];
  readonly #crc8 = createCrc(8, CRC8_POLYNOMIAL);
  readonly #crc16 = createCrc(16, CRC16_POLYNOMIAL);
  #frameNumber = 0;

  constructor(out: BitWriter, audio: AudioShape, depth: number) {
    this.#out = out;
    this.#audio = audio;
    this.#depth = depth;
    this.#subframes = new SubframeEncoder(out, BLOCK_FRAMES);
    const planeCount = audio.channels === 2 ? 4 : audio.channels;
    this.#planes = Array.from({ length: planeCount }, () => new Int32Array(BLOCK_FRAMES));
  }

  /** Returns the frame's size in bytes. */
  write(interleaved: Int32Array): number {
    const out = this.#out;
    const start = out.length;
    const { channels } = this.#audio;
    const frames = (interleaved.length / channels) | 0;
    const planes = this.#planes.map((plane) => plane.subarray(0, frames));
    for (let channel = 0; channel < channels; channel++) {
      const plane = planes[channel]!;
      for (let i = 0; i < frames; i++) plane[i] = interleaved[i * channels + channel]!;
    }
    const { code, stored } = channels === 2 ? chooseStereoCoding(planes) : { code: channels - 1, stored: planes };
    this.#writeHeader(frames, code);
    out.write(this.#crc8(out.bytesFrom(start)), 8);
    for (const plane of stored) {
      const isSide = channels === 2 && plane === planes[3];
      this.#subframes.write(plane, this.#depth + (isSide ? 1 : 0));
    }
    out.padToByte();
    out.write(this.#crc16(out.bytesFrom(start)), 16);
    return out.length - start;
  }

  #writeHeader(frames: number, channelCode: number): void {
    const out = this.#out;
    const { sampleRate } = this.#audio;
    const rateCode = rateCodeOf(sampleRate);
    out.write(FRAME_SYNC, 16);
    out.write(frames === BLOCK_FRAMES ? BLOCK_SIZE_CODE.frames4096 : BLOCK_SIZE_CODE.in16Bits, 4);
    out.write(rateCode, 4);
    out.write(channelCode, 4);
    out.write(BIT_DEPTHS.indexOf(this.#depth) << 1, 4);
    writeFrameNumber(out, this.#frameNumber++);
    if (frames !== BLOCK_FRAMES) out.write(frames - 1, 16);
    if (rateCode === RATE_CODE.hertzIn16Bits) out.write(sampleRate, 16);
    if (rateCode === RATE_CODE.tensIn16Bits) out.write(sampleRate / 10, 16);
  }
}

/** Fills in mid and side, and picks the two of the four signals that are easiest to predict. */
function chooseStereoCoding(planes: Int32Array[]): { code: number; stored: Int32Array[] } {
  const [left, right, mid, side] = planes as [Int32Array, Int32Array, Int32Array, Int32Array];
  for (let i = 0; i < left.length; i++) {
    mid[i] = (left[i]! + right[i]!) >> 1;
    side[i] = left[i]! - right[i]!;
  }
  const bitsPerSample = new Map(
    planes.map((plane) => [plane, Math.log2(1 + bestFixedOrder(plane).error / plane.length)]),
  );
  const costOf = ({ stored }: { stored: Int32Array[] }) =>
    bitsPerSample.get(stored[0]!)! + bitsPerSample.get(stored[1]!)!;
  return [
    { code: 1, stored: [left, right] },
    { code: STEREO.leftSide, stored: [left, side] },
    { code: STEREO.sideRight, stored: [side, right] },
    { code: STEREO.midSide, stored: [mid, side] },
  ].reduce((best, choice) => (costOf(choice) < costOf(best) ? choice : best));
}
