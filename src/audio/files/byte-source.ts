/** The bytes of a file, in memory or not, that can be read at any place. */
export interface ByteSource {
  readonly size: number;
  /** Fills `into` from `offset`, and returns how many bytes there were. */
  read(into: Uint8Array, offset: number): number;
}

export function toByteSource(input: Uint8Array | ArrayBuffer | ByteSource): ByteSource {
  if ("size" in input) return input;
  const bytes = ArrayBuffer.isView(input) ? input : new Uint8Array(input);
  return {
    size: bytes.length,
    read(into, offset) {
      const part = bytes.subarray(offset, offset + into.length);
      into.set(part);
      return part.length;
    },
  };
}

/** The part of a source from `start`, which must lie within it. */
export function sliceSource(source: ByteSource, start: number, size: number = source.size - start): ByteSource {
  return { size, read: (into, offset) => source.read(into.subarray(0, Math.max(0, size - offset)), start + offset) };
}

/** A copy of up to `length` bytes. It never allocates more than the source holds, whatever a file claims. */
export function bytesAt(source: ByteSource, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  return bytes.length === 0 ? bytes : bytes.subarray(0, source.read(bytes, offset));
}

const READ_AHEAD_BYTES = 1 << 17;

/** Serves many small reads, mostly in order, from a few large ones. */
export class ByteWindow {
  readonly #source: ByteSource;
  #buffer = new Uint8Array(0);
  #start = 0;
  #end = 0;

  constructor(source: ByteSource) {
    this.#source = source;
  }

  /** Up to `length` bytes, valid until the next call. */
  at(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.#source.size);
    if (end <= offset) return new Uint8Array(0);
    if (offset < this.#start || end > this.#end) {
      const size = Math.min(length + READ_AHEAD_BYTES, this.#source.size - offset);
      if (this.#buffer.length < size) this.#buffer = new Uint8Array(size);
      this.#start = offset;
      this.#end = offset + this.#source.read(this.#buffer, offset);
    }
    return this.#buffer.subarray(offset - this.#start, Math.min(end, this.#end) - this.#start);
  }
}
