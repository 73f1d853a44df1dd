/** Writes numbers highest bit first into a buffer that grows. */
export class BitWriter {
  #bytes = new Uint8Array(1 << 16);
  #length = 0;
  #pending = 0;
  #pendingBits = 0;

  /** The whole bytes written so far. */
  get length(): number {
    return this.#length;
  }

  /** Writes the low `bits` (up to 32) of a value. */
  write(value: number, bits: number): void {
    if (bits > 24) {
      this.write(value >> 16, bits - 16);
      bits = 16;
    }
    if (this.#length + 4 > this.#bytes.length) this.#grow();
    const pending = (this.#pending << bits) | (value & ((1 << bits) - 1));
    let count = this.#pendingBits + bits;
    while (count >= 8) {
      count -= 8;
      this.#bytes[this.#length++] = pending >> count;
    }
    this.#pending = pending;
    this.#pendingBits = count;
  }

  /** Writes `zeros` zero bits and a one. */
  writeUnary(zeros: number): void {
    for (; zeros >= 24; zeros -= 24) this.write(0, 24);
    this.write(1, zeros + 1);
  }

  padToByte(): void {
    this.write(0, -this.#pendingBits & 7);
  }

  /** A view that is valid until the next write. */
  bytesFrom(start: number): Uint8Array {
    return this.#bytes.subarray(start, this.#length);
  }

  clear(): void {
    this.#length = 0;
  }

  #grow(): void {
    const larger = new Uint8Array(2 * this.#bytes.length);
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
