/** Reads numbers highest bit first. Past the end it gives zeros, and `overran` tells. */
export class BitReader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get overran(): boolean {
    return this.#position > 8 * this.#bytes.length;
  }

  /** Skips to the next whole byte, and gives all the bytes before it. */
  bytesSoFar(): Uint8Array {
    this.#position = (this.#position + 7) & ~7;
    return this.#bytes.subarray(0, this.#position >> 3);
  }

  unsigned(bits: number): number {
    if (bits > 24) return this.unsigned(bits - 16) * 0x10000 + this.unsigned(16);
    const value = bits === 0 ? 0 : this.#peek(this.#position) >>> (32 - bits);
    this.#position += bits;
    return value;
  }

  signed(bits: number): number {
    const value = this.unsigned(bits);
    return bits > 0 && value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
  }

  /** Counts the zeros before the next one. */
  unary(): number {
    for (let zeros = 0; ; zeros += 24) {
      const leading = Math.clz32(this.#peek(this.#position));
      this.#position += leading < 24 ? leading + 1 : 24;
      if (leading < 24 || this.overran) return zeros + leading;
    }
  }

  /** Reads signed numbers in a Rice code into `into[from]` up to `into[to - 1]`. */
  rice(parameter: number, into: Float64Array, from: number, to: number): void {
    for (let i = from; i < to; i++) {
      const next = this.#peek(this.#position);
      const zeros = Math.clz32(next);
      const length = zeros + 1 + parameter;
      let folded: number;
      if (length <= 25) {
        folded = (zeros << parameter) | ((next >>> (32 - length)) & ((1 << parameter) - 1));
        this.#position += length;
      } else {
        folded = (this.unary() << parameter) | this.unsigned(parameter);
      }
      into[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }

  /** At least 25 bits from a position, at the top of a word. */
  #peek(position: number): number {
    const at = position >> 3;
    if (at + 4 <= this.#bytes.length) return this.#view.getInt32(at) << (position & 7);
    let word = 0;
    for (let i = at; i < at + 4; i++) word = (word << 8) | (this.#bytes[i] ?? 0);
    return word << (position & 7);
  }
}
