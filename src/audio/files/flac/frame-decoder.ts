import type { Planes } from "../coded-file.ts";
import { createCrc } from "../crc.ts";
import { BitReader } from "./bit-reader.ts";
import {
  BIT_DEPTHS,
  CRC8_POLYNOMIAL,
  CRC16_POLYNOMIAL,
  FRAME_SYNC,
  RATE_CODE,
  SAMPLE_RATES,
  STEREO,
} from "./flac-format.ts";
import { readSubframe } from "./subframe-decoder.ts";

export interface StreamInfo {
  minBlockFrames: number;
  maxBlockFrames: number;
  sampleRate: number;
  channels: number;
  depth: number;
  /** 0 when the writer did not know. */
  frames: number;
}

export interface DecodedFrame {
  /** Of its first audio frame in the stream. */
  position: number;
  bytes: number;
  /** Valid until the next frame is decoded. */
  planes: Planes;
}

interface FrameHeader {
  position: number;
  frames: number;
  channelCode: number;
  /** Whether it agrees with the stream information. */
  fits: boolean;
}

/** The number is stored the way UTF-8 stores a character. */
function readCodedNumber(reader: BitReader): number {
  let ones = 0;
  while (ones < 8 && reader.unsigned(1) === 1) ones++;
  let value = reader.unsigned(Math.max(0, 7 - ones));
  for (let i = 1; i < ones; i++) value = 64 * value + (reader.unsigned(8) & 0x3f);
  return value;
}

function readBlockFrames(reader: BitReader, code: number): number {
  if (code >= 8) return 1 << code;
  if (code >= 6) return reader.unsigned(code === 6 ? 8 : 16) + 1;
  return code >= 2 ? 144 << code : 192 * code;
}

function readSampleRate(reader: BitReader, code: number): number | undefined {
  if (code === RATE_CODE.kilohertzIn8Bits) return 1000 * reader.unsigned(8);
  if (code === RATE_CODE.hertzIn16Bits) return reader.unsigned(16);
  return code === RATE_CODE.tensIn16Bits ? 10 * reader.unsigned(16) : SAMPLE_RATES[code];
}

function undoStereoCoding(code: number, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < first.length; i++) {
    if (code === STEREO.leftSide) {
      second[i] = first[i]! - second[i]!;
    } else if (code === STEREO.sideRight) {
      first[i]! += second[i]!;
    } else {
      const side = second[i]!;
      second[i] = first[i]! - Math.floor(side / 2);
      first[i] = second[i]! + side;
    }
  }
}

export class FrameDecoder {
  /** Twice the size of a frame that is stored as it is, which no encoder has reason to pass. */
  readonly maxFrameBytes: number;
  readonly #info: StreamInfo;
  readonly #integers: Float64Array[];
  readonly #planes: Float32Array[];
  readonly #crc8 = createCrc(8, CRC8_POLYNOMIAL);
  readonly #crc16 = createCrc(16, CRC16_POLYNOMIAL);

  constructor(info: StreamInfo) {
    this.#info = info;
    this.maxFrameBytes = 1024 + Math.ceil((info.maxBlockFrames * info.channels * (info.depth + 1)) / 4);
    this.#integers = Array.from({ length: info.channels }, () => new Float64Array(info.maxBlockFrames));
    this.#planes = this.#integers.map(({ length }) => new Float32Array(length));
  }

  /** The frame header that the bytes start with, if they do. */
  headerOf(bytes: Uint8Array): FrameHeader | undefined {
    return this.#readHeader(new BitReader(bytes));
  }

  /** Undefined unless the bytes start with a whole frame whose checksum is right. */
  decode(bytes: Uint8Array): DecodedFrame | undefined {
    const reader = new BitReader(bytes);
    const header = this.#readHeader(reader);
    if (!header?.fits) return undefined;
    const { channelCode, frames, position } = header;
    const { depth } = this.#info;
    const integers = this.#integers.map((channel) => channel.subarray(0, frames));
    const isCoupled = channelCode >= STEREO.leftSide;
    const side = isCoupled ? integers[channelCode === STEREO.sideRight ? 0 : 1] : undefined;
    if (!integers.every((channel) => readSubframe(reader, channel, depth + (channel === side ? 1 : 0))))
      return undefined;
    const body = reader.bytesSoFar();
    if (reader.unsigned(16) !== this.#crc16(body) || reader.overran) return undefined;
    if (isCoupled) undoStereoCoding(channelCode, integers[0]!, integers[1]!);
    const scale = 2 ** (1 - depth);
    const planes = integers.map((channel, index) => {
      const plane = this.#planes[index]!.subarray(0, frames);
      for (let i = 0; i < plane.length; i++) plane[i] = channel[i]! * scale;
      return plane;
    });
    return { position, bytes: body.length + 2, planes };
  }

  #readHeader(reader: BitReader): FrameHeader | undefined {
    const info = this.#info;
    if (reader.unsigned(15) !== FRAME_SYNC >> 1) return undefined;
    // Before the flag existed, unequal block sizes alone said so.
    const countsAudioFrames = reader.unsigned(1) === 1 || info.minBlockFrames !== info.maxBlockFrames;
    const sizeCode = reader.unsigned(4);
    const rateCode = reader.unsigned(4);
    const channelCode = reader.unsigned(4);
    const depthCode = reader.unsigned(4) >> 1;
    const number = readCodedNumber(reader);
    const frames = readBlockFrames(reader, sizeCode);
    const sampleRate = readSampleRate(reader, rateCode);
    const checksum = this.#crc8(reader.bytesSoFar());
    if (reader.unsigned(8) !== checksum || channelCode > STEREO.midSide || frames === 0) return undefined;
    const fits =
      (channelCode < STEREO.leftSide ? channelCode + 1 : 2) === info.channels &&
      (depthCode === 0 || BIT_DEPTHS[depthCode] === info.depth) &&
      (rateCode === RATE_CODE.fromStreamInfo || sampleRate === info.sampleRate) &&
      frames <= info.maxBlockFrames;
    return { position: countsAudioFrames ? number : number * info.maxBlockFrames, frames, channelCode, fits };
  }
}
