import type { Segment } from "../../signal/wasm/module.ts";
import { type Precision, scalarBytes } from "./arithmetic.ts";

/** An odd number of cache lines lies between areas, so that equal places in two of them do not share a cache set. */
const GAP_BYTES = 192;

/** Hands out a kernel's memory, and collects the tables that fill it. */
export class MemoryPlan {
  readonly tables: Segment[] = [];
  bytes = 0;
  readonly #precision: Precision;

  constructor(precision: Precision) {
    this.#precision = precision;
  }

  reserve(bytes: number): number {
    const address = this.bytes;
    this.bytes += 64 * Math.ceil(bytes / 64) + GAP_BYTES;
    return address;
  }

  numbers(values: ArrayLike<number>): number {
    return this.#place(scalarBytes(this.#precision) === 8 ? Float64Array.from(values) : Float32Array.from(values));
  }

  integers(values: ArrayLike<number>): number {
    return this.#place(Int32Array.from(values));
  }

  #place(table: Float64Array | Float32Array | Int32Array): number {
    const address = this.reserve(table.byteLength);
    this.tables.push({ address, bytes: new Uint8Array(table.buffer) });
    return address;
  }
}
