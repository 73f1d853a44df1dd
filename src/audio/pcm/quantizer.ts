/**
 * Turns float samples into integers of a given depth. Full scale is 2^(bits-1), as in decoding, so integers survive a
 * round trip. What lies outside is clipped, and NaN becomes 0.
 */
export class Quantizer {
  /** How many samples were beyond ±1 so far. */
  clipped = 0;
  readonly #fullScale: number;
  readonly #dither: boolean;
  #noise = 0x2545f491;

  constructor(bits: number, dither: boolean) {
    this.#fullScale = 2 ** (bits - 1);
    this.#dither = dither && bits < 32;
  }

  quantize(samples: Float32Array, into: Int8Array | Int16Array | Int32Array): void {
    const scale = this.#fullScale;
    const dither = this.#dither;
    let noise = this.#noise;
    for (let i = 0; i < samples.length; i++) {
      const sample = samples[i]!;
      let value = sample * scale;
      // A value that already fits has no error to hide: silence stays silent, and 16 bit passes through 16 bit whole.
      if (dither && value !== Math.floor(value)) {
        noise ^= noise << 13;
        noise ^= noise >>> 17;
        noise ^= noise << 5;
        // The difference of two uniform numbers is triangular, which frees the error's power from the signal.
        value += ((noise & 0xffff) - (noise >>> 16)) / 0x10000;
      }
      value = Math.floor(value + 0.5);
      if (value >= scale || value < -scale) {
        if (Math.abs(sample) > 1) this.clipped++;
        value = value > 0 ? scale - 1 : -scale;
      }
      into[i] = value;
    }
    this.#noise = noise;
  }
}
