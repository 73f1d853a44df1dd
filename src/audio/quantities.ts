import { checkChannels, checkSampleRate } from "./pcm/format.ts";
import type { StreamFormat } from "./stream.ts";

/** The rate of every sound that is not given another. */
export const DEFAULT_SAMPLE_RATE = 44100;

/** Whole frames in a time, rounded down. Frames converted to seconds and back are unchanged. */
export function secondsToFrames(seconds: number, sampleRate: number = DEFAULT_SAMPLE_RATE): number {
  // Decimal fractions are inexact in binary, so a product can fall just short of the whole number that was meant.
  return Math.floor(seconds * sampleRate + 1e-5);
}

export function toDecibels(amplitude: number): number {
  return 20 * Math.log10(amplitude);
}

export function checkRange(name: string, value: number, least: number, most: number = Infinity): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  const range = most >= Number.MAX_VALUE ? `at least ${least}` : `from ${least} to ${most}`;
  throw new RangeError(`${name} must be ${most === Number.MAX_VALUE ? "finite and " : ""}${range}, not ${value}`);
}

export function checkFinite(name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new RangeError(`${name} must be a finite number, not ${value}`);
}

export function checkWhole(name: string, value: number, least: number, most: number = Infinity): number {
  if (Math.floor(checkRange(name, value, least, most)) === value) return value;
  throw new RangeError(`${name} must be a whole number, not ${value}`);
}

export function checkedFrames(name: string, seconds: number, sampleRate: number): number {
  return secondsToFrames(checkRange(name, seconds, 0, Number.MAX_VALUE), sampleRate);
}

/** Fills in mono and 44.1 kHz where a format says nothing. */
export function checkFormat({ sampleRate = DEFAULT_SAMPLE_RATE, channels = 1 }: Partial<StreamFormat>): StreamFormat {
  checkSampleRate(sampleRate);
  checkChannels(channels);
  return { sampleRate, channels };
}
