/** How a sample is stored: an unsigned or signed integer, or a float, and its bits. */
export type SampleFormat = "u8" | "s16" | "s24" | "s32" | "f32";

/** What can be read: the formats that can be written, and those that only others write. */
export type StoredSampleFormat = SampleFormat | "s8" | "f64" | "alaw" | "mulaw";

export const SAMPLE_FORMATS: readonly SampleFormat[] = ["u8", "s16", "s24", "s32", "f32"];

/** The layout of interleaved PCM bytes. */
export interface PcmFormat {
  sampleRate: number;
  channels: number;
  sampleFormat: StoredSampleFormat;
  /** Little-endian unless this is true. */
  bigEndian?: boolean;
}

export const MAX_SAMPLE_RATE = 3_072_000;
export const MAX_CHANNELS = 256;

const BYTES = { u8: 1, s8: 1, alaw: 1, mulaw: 1, s16: 2, s24: 3, s32: 4, f32: 4, f64: 8 };

export function bytesPerSample(format: StoredSampleFormat): number {
  return BYTES[format];
}

export function bytesPerFrame(format: PcmFormat): number {
  return BYTES[format.sampleFormat] * format.channels;
}

export function checkSampleRate(sampleRate: number): void {
  if (Number.isInteger(sampleRate) && sampleRate >= 1 && sampleRate <= MAX_SAMPLE_RATE) return;
  throw new RangeError(`the sample rate is ${sampleRate}, but must be a whole number from 1 to ${MAX_SAMPLE_RATE}`);
}

export function checkChannels(channels: number): void {
  if (Number.isInteger(channels) && channels >= 1 && channels <= MAX_CHANNELS) return;
  throw new RangeError(`the number of channels is ${channels}, but must be from 1 to ${MAX_CHANNELS}`);
}
