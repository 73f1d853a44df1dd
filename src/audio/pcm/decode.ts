import { bytesPerSample, type PcmFormat, type StoredSampleFormat } from "./format.ts";

type Decode = (view: DataView, into: Float32Array, count: number, littleEndian: boolean) => void;

/** G.711: a sign, a 3-bit exponent and a 4-bit mantissa, with every other bit inverted. */
function expandALaw(byte: number): number {
  const code = byte ^ 0x55;
  const exponent = (code >> 4) & 7;
  const mantissa = ((code & 15) << 4) + 8;
  const size = exponent === 0 ? mantissa : (mantissa + 0x100) << (exponent - 1);
  return code & 0x80 ? size : -size;
}

/** G.711: the same fields, all inverted, around a bias of 132. */
function expandMuLaw(byte: number): number {
  const code = ~byte;
  const size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
  return code & 0x80 ? 0 - size : size;
}

// A loop for each format, so that each compiles to tight code.
const DECODERS: Record<StoredSampleFormat, Decode> = {
  u8(view, into, count) {
    for (let i = 0; i < count; i++) into[i] = (view.getUint8(i) - 0x80) / 0x80;
  },
  s8(view, into, count) {
    for (let i = 0; i < count; i++) into[i] = view.getInt8(i) / 0x80;
  },
  alaw(view, into, count) {
    for (let i = 0; i < count; i++) into[i] = expandALaw(view.getUint8(i)) / 0x8000;
  },
  mulaw(view, into, count) {
    for (let i = 0; i < count; i++) into[i] = expandMuLaw(view.getUint8(i)) / 0x8000;
  },
  s16(view, into, count, littleEndian) {
    for (let i = 0; i < count; i++) into[i] = view.getInt16(2 * i, littleEndian) / 0x8000;
  },
  s24(view, into, count, littleEndian) {
    const [high, low] = littleEndian ? [1, 0] : [0, 2];
    for (let i = 0; i < count; i++) {
      into[i] = ((view.getInt16(3 * i + high, littleEndian) << 8) | view.getUint8(3 * i + low)) / 0x800000;
    }
  },
  s32(view, into, count, littleEndian) {
    for (let i = 0; i < count; i++) into[i] = view.getInt32(4 * i, littleEndian) / 0x80000000;
  },
  f32(view, into, count, littleEndian) {
    for (let i = 0; i < count; i++) into[i] = view.getFloat32(4 * i, littleEndian);
  },
  f64(view, into, count, littleEndian) {
    for (let i = 0; i < count; i++) into[i] = view.getFloat64(8 * i, littleEndian);
  },
};

/**
 * Turns PCM bytes into floats, with integers divided by 2^(bits-1). Converts as many whole samples as both arrays
 * hold, and returns their number.
 */
export function decodePcm(
  bytes: Uint8Array,
  format: Pick<PcmFormat, "sampleFormat" | "bigEndian">,
  into: Float32Array,
): number {
  const count = Math.min(into.length, Math.floor(bytes.length / bytesPerSample(format.sampleFormat)));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  DECODERS[format.sampleFormat](view, into, count, !format.bigEndian);
  return count;
}
