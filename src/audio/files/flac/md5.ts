import { littleEndian, viewOf } from "../bytes.ts";

const BLOCK_BYTES = 64;
const ROTATIONS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

/** MD5 (RFC 1321), which FLAC stores of its samples. Web Crypto has none, and nothing that works in pieces. */
export class Md5 {
  readonly #state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);
  readonly #sines = Int32Array.from({ length: 64 }, (_, i) => Math.floor(Math.abs(Math.sin(i + 1)) * 2 ** 32));
  readonly #block = new Uint8Array(BLOCK_BYTES);
  readonly #blockView = viewOf(this.#block);
  #length = 0;

  update(bytes: Uint8Array): void {
    const view = viewOf(bytes);
    let held = this.#length % BLOCK_BYTES;
    this.#length += bytes.length;
    for (let at = 0; at < bytes.length; ) {
      if (held === 0 && at + BLOCK_BYTES <= bytes.length) {
        this.#mix(view, at);
        at += BLOCK_BYTES;
        continue;
      }
      this.#block[held] = bytes[at++]!;
      held = (held + 1) % BLOCK_BYTES;
      if (held === 0) this.#mix(this.#blockView, 0);
    }
  }

  /** Ends the message. */
  digest(): Uint8Array {
    const bitLength = littleEndian(8 * this.#length, 8);
    this.update(Uint8Array.of(0x80));
    this.update(new Uint8Array((2 * BLOCK_BYTES - 8 - (this.#length % BLOCK_BYTES)) % BLOCK_BYTES));
    this.update(bitLength);
    return new Uint8Array(this.#state.slice().buffer);
  }

  #mix(view: DataView, at: number): void {
    const state = this.#state;
    let a = state[0]!;
    let b = state[1]!;
    let c = state[2]!;
    let d = state[3]!;
    for (let step = 0; step < 64; step++) {
      let mixed: number;
      let word: number;
      if (step < 16) {
        mixed = (b & c) | (~b & d);
        word = step;
      } else if (step < 32) {
        mixed = (d & b) | (~d & c);
        word = 5 * step + 1;
      } else if (step < 48) {
        mixed = b ^ c ^ d;
        word = 3 * step + 5;
      } else {
        mixed = c ^ (b | ~d);
        word = 7 * step;
      }
      const sum = (a + mixed + this.#sines[step]! + view.getInt32(at + 4 * (word & 15), true)) | 0;
      const rotation = ROTATIONS[((step >> 4) << 2) | (step & 3)]!;
      a = d;
      d = c;
      c = b;
      b = (b + ((sum << rotation) | (sum >>> (32 - rotation)))) | 0;
    }
    state[0]! += a;
    state[1]! += b;
    state[2]! += c;
    state[3]! += d;
  }
}
