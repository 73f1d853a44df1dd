import { bytesPerSample, SAMPLE_FORMATS, type SampleFormat } from "./format.ts";
import { Quantizer } from "./quantizer.ts";

export interface PcmEncoderOptions {
  /** Adds triangular noise of one step to samples that need rounding. On by default; the noise is the same each run. */
  dither?: boolean | undefined;
}

/** Turns float samples into little-endian PCM bytes, a block at a time. */
export class PcmEncoder {
  readonly #format: SampleFormat;
  readonly #quantizer: Quantizer;
  #buffer = new ArrayBuffer(0);

  constructor(format: SampleFormat, { dither = true }: PcmEncoderOptions = {}) {
    if (!SAMPLE_FORMATS.includes(format)) {
      throw new RangeError(`the sample format is "${format}", but must be one of ${SAMPLE_FORMATS.join(", ")}`);
    }
    this.#format = format;
    this.#quantizer = new Quantizer(8 * bytesPerSample(format), dither);
  }

  /** How many samples were beyond ±1 and had to be clipped. Float keeps them. */
  get clipped(): number {
    return this.#quantizer.clipped;
  }

  /** The result is valid until the next call. For float it is a view of `samples` itself. */
  encode(samples: Float32Array): Uint8Array {
    const count = samples.length;
    if (this.#format === "f32") return new Uint8Array(samples.buffer, samples.byteOffset, 4 * count);
    if (this.#buffer.byteLength < 4 * count) this.#buffer = new ArrayBuffer(4 * count);
    const bytes = new Uint8Array(this.#buffer, 0, count * bytesPerSample(this.#format));
    if (this.#format === "s16") {
      this.#quantizer.quantize(samples, new Int16Array(this.#buffer, 0, count));
      return bytes;
    }
    const integers = new Int32Array(this.#buffer, 0, count);
    this.#quantizer.quantize(samples, integers);
    // Packing in place is safe: the bytes written never overtake the integers read.
    if (this.#format === "u8") for (let i = 0; i < count; i++) bytes[i] = integers[i]! + 128;
    if (this.#format === "s24") packIntegers(integers, 3, bytes);
    return bytes;
  }
}

/** Stores the low `width` bytes (1 to 3) of each integer, little-endian. */
export function packIntegers(integers: Int32Array, width: number, into: Uint8Array): void {
  for (let i = 0, at = 0; i < integers.length; i++) {
    const value = integers[i]!;
    into[at++] = value;
    if (width > 1) into[at++] = value >> 8;
    if (width > 2) into[at++] = value >> 16;
  }
}
