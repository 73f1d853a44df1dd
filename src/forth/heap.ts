import { Fault } from "./errors.ts";
import { HEAP_BYTES } from "./limits.ts";

/** Something that lives outside the memory, such as a buffer. A cell refers to it by a handle. */
export interface HeapObject {
  /** As messages name it: "a buffer". */
  readonly description: string;
  readonly bytes: number;
  /** The handles of objects that it keeps alive. */
  readonly holds?: readonly number[];
  /** Remembers its state, and returns what restores that. */
  save?(): () => void;
}

/** Read as floats, handles are NaN, so no useful float is ever taken for one. */
const FIRST_HANDLE = 0x7f900000;
const STRING_OVERHEAD = 64;
const FIRST_COLLECTION = 2 ** 21;

const bytesOf = (value: string | HeapObject): number =>
  typeof value === "string" ? STRING_OVERHEAD + 2 * value.length : value.bytes;

/** Strings and objects. Cells have no types, so whatever looks like a handle keeps its object alive. */
export class Heap {
  /** Set when enough was added that `collect` should run. */
  isDue = false;
  #values: (string | HeapObject | undefined)[] = [];
  #free: number[] = [];
  #bytes = 0;
  #collectAt = FIRST_COLLECTION;

  add(value: string | HeapObject): number {
    const index = this.#free.pop() ?? this.#values.length;
    this.#values[index] = value;
    this.#bytes += bytesOf(value);
    this.isDue = this.#bytes > this.#collectAt;
    return FIRST_HANDLE + index;
  }

  get(handle: number): string | HeapObject | undefined {
    const index = handle - FIRST_HANDLE;
    return index >= 0 && index < this.#values.length ? this.#values[index] : undefined;
  }

  /** What a cell is, for a message. */
  describe(cell: number): string {
    const value = this.get(cell);
    return typeof value === "string" ? "a string" : (value?.description ?? "a number");
  }

  /** Frees what no cell of `roots` refers to. Returns a measure of the work that took. */
  collect(roots: readonly Int32Array[]): number {
    const values = this.#values;
    const isLive = new Uint8Array(values.length);
    const mark = (cells: ArrayLike<number>): void => {
      for (let at = 0; at < cells.length; at++) {
        const index = cells[at]! - FIRST_HANDLE;
        if (index < 0 || index >= values.length || isLive[index]) continue;
        isLive[index] = 1;
        const value = values[index];
        if (typeof value === "object" && value.holds) mark(value.holds);
      }
    };
    roots.forEach(mark);
    values.forEach((value, index) => {
      if (value === undefined || isLive[index]) return;
      this.#bytes -= bytesOf(value);
      values[index] = undefined;
      this.#free.push(index);
    });
    this.isDue = false;
    this.#collectAt = Math.min(HEAP_BYTES, 2 * this.#bytes + FIRST_COLLECTION);
    return roots.reduce((sum, cells) => sum + cells.length, values.length);
  }

  checkRoom(): void {
    if (this.#bytes <= HEAP_BYTES) return;
    throw new Fault("out of memory", `strings, buffers and nodes can take ${HEAP_BYTES / 2 ** 20} MB`);
  }

  /** Remembers every object and its state, and returns what restores them. */
  save(): () => void {
    const [values, free, bytes] = [this.#values.slice(), this.#free.slice(), this.#bytes];
    const restores = values.map((value) => (typeof value === "object" ? value.save?.() : undefined));
    return () => {
      [this.#values, this.#free, this.#bytes] = [values, free, bytes];
      for (const restore of restores) restore?.();
    };
  }
}
