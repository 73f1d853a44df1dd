import { checkSampleRate } from "../pcm/format.ts";
import type { AudioStream } from "../stream.ts";
import { SincFilter } from "./sinc-filter.ts";

/** The filter's length grows with the factor by which the rate falls. */
const MAX_RATE_FACTOR = 1024;
const INPUT_BLOCK_FRAMES = 4096;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Filters two neighbouring channels at once, so that each weight is loaded once. */
function convolvePair(weights: Float64Array, input: Float32Array, from: number, stride: number, sums: Float64Array) {
  let evenLeft = 0;
  let evenRight = 0;
  let oddLeft = 0;
  let oddRight = 0;
  for (let tap = 0, at = from; tap < weights.length; tap += 2, at += 2 * stride) {
    const even = weights[tap]!;
    const odd = weights[tap + 1]!;
    evenLeft += even * input[at]!;
    evenRight += even * input[at + 1]!;
    oddLeft += odd * input[at + stride]!;
    oddRight += odd * input[at + stride + 1]!;
  }
  sums[0] = evenLeft + oddLeft;
  sums[1] = evenRight + oddRight;
}

function convolveOne(weights: Float64Array, input: Float32Array, from: number, stride: number): number {
  let even = 0;
  let odd = 0;
  for (let tap = 0, at = from; tap < weights.length; tap += 2, at += 2 * stride) {
    even += weights[tap]! * input[at]!;
    odd += weights[tap + 1]! * input[at + stride]!;
  }
  return even + odd;
}

class Resampler implements AudioStream {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number | undefined;
  readonly ready?: (frames: number) => Promise<void>;
  readonly #source: AudioStream;
  readonly #up: number;
  readonly #down: number;
  readonly #filter: SincFilter;
  readonly #sums = new Float64Array(2);
  /** A stretch of the source, with silence before its start and after its end. The places below count its frames. */
  readonly #input: Float32Array;
  #filled: number;
  #firstTap = 0;
  #sourceEnd: number | undefined;
  /** How far the next output frame lies after an input frame, in units of 1 / up. */
  #phase = 0;

  constructor(source: AudioStream, sampleRate: number) {
    const divisor = greatestCommonDivisor(sampleRate, source.sampleRate);
    this.sampleRate = sampleRate;
    this.channels = source.channels;
    this.#source = source;
    this.#up = sampleRate / divisor;
    this.#down = source.sampleRate / divisor;
    this.frames = source.frames === undefined ? undefined : Math.ceil((source.frames * this.#up) / this.#down);
    this.#filter = new SincFilter(this.#up, this.#down);
    this.#input = new Float32Array((this.#filter.taps + INPUT_BLOCK_FRAMES) * this.channels);
    this.#filled = this.#filter.taps / 2 - 1;
    if (source.ready) this.ready = (frames) => source.ready!(this.#inputNeededFor(frames));
  }

  read(block: Float32Array): number {
    const wanted = Math.floor(block.length / this.channels);
    const { taps } = this.#filter;
    for (let frame = 0; frame < wanted; frame++) {
      if (this.#firstTap + taps > this.#filled) this.#refill(wanted - frame);
      if (this.#sourceEnd !== undefined && this.#firstTap + taps / 2 > this.#sourceEnd) return frame;
      this.#writeFrame(block, frame * this.channels);
      this.#phase += this.#down;
      this.#firstTap += Math.floor(this.#phase / this.#up) | 0;
      this.#phase %= this.#up;
    }
    return wanted;
  }

  close(): void {
    this.#source.close?.();
  }

  #writeFrame(block: Float32Array, at: number): void {
    const { channels } = this;
    const weights = this.#filter.weightsAt(this.#phase);
    const from = this.#firstTap * channels;
    let channel = 0;
    for (; channel + 1 < channels; channel += 2) {
      convolvePair(weights, this.#input, from + channel, channels, this.#sums);
      block[at + channel] = this.#sums[0]!;
      block[at + channel + 1] = this.#sums[1]!;
    }
    if (channel < channels) block[at + channel] = convolveOne(weights, this.#input, from + channel, channels);
  }

  #inputNeededFor(outputFrames: number): number {
    const lastFirstTap = this.#firstTap + Math.floor((this.#phase + (outputFrames - 1) * this.#down) / this.#up);
    return Math.max(0, lastFirstTap + this.#filter.taps - this.#filled);
  }

  /** Reads no further ahead than this call's output needs, since a live source may have no more. */
  #refill(outputFrames: number): void {
    const { channels } = this;
    this.#input.copyWithin(0, this.#firstTap * channels, this.#filled * channels);
    this.#filled -= this.#firstTap;
    if (this.#sourceEnd !== undefined) this.#sourceEnd -= this.#firstTap;
    this.#firstTap = 0;
    const count = Math.min(this.#inputNeededFor(outputFrames), this.#input.length / channels - this.#filled) | 0;
    const space = this.#input.subarray(this.#filled * channels, (this.#filled + count) * channels);
    const got = this.#sourceEnd === undefined ? this.#source.read(space) : 0;
    if (got < count) this.#sourceEnd ??= this.#filled + got;
    space.fill(0, got * channels);
    this.#filled += count;
  }
}

/**
 * The same sound at another sample rate, with no delay: ceil(frames × new rate / old rate) frames long. Returns
 * `source` itself if it has that rate already.
 */
export function resample(source: AudioStream, sampleRate: number): AudioStream {
  if (sampleRate === source.sampleRate) return source;
  checkSampleRate(sampleRate);
  checkSampleRate(source.sampleRate);
  if (Math.max(sampleRate / source.sampleRate, source.sampleRate / sampleRate) > MAX_RATE_FACTOR) {
    throw new RangeError(
      `cannot resample from ${source.sampleRate} Hz to ${sampleRate} Hz: the limit is a factor of ${MAX_RATE_FACTOR}`,
    );
  }
  return new Resampler(source, sampleRate);
}
