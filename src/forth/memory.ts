import { Fault, type Place } from "./errors.ts";
import { MEMORY_CELLS } from "./limits.ts";

/** Why a store to a cell needs more than a write. */
const READ_ONLY = 1;
const INLINED = 2;
const COPY = 4;
const COMPILED = 8;

export function checkAddress(address: number): number {
  if (address >>> 0 < MEMORY_CELLS) return address;
  throw new Fault("bad address", `${address} is outside the memory, which is from 0 to ${MEMORY_CELLS - 1}`);
}

/** The cells that code and data share. Inlined and compiled code follows every change to them. */
export class Memory {
  readonly cells: Int32Array = new Int32Array(MEMORY_CELLS);
  /** By cell: 0 if a plain write will do. */
  readonly guards: Uint8Array = new Uint8Array(MEMORY_CELLS);
  /** By cell: the line that it was compiled from. */
  readonly places: Map<number, Place | undefined> = new Map();
  /** The next free cell. The first is kept empty, so that no word is at 0. */
  here = 1;
  /** The highest that `here` has been. */
  highWater = 1;
  /** Where the built-in words end. */
  sealed = 0;
  /** Grows whenever compiled code goes out of date. */
  codeVersion = 0;
  readonly #copiesOf = new Map<number, Set<number>>();
  readonly #originalOf = new Map<number, number>();

  fetch(address: number): number {
    return this.cells[checkAddress(address)]!;
  }

  store(address: number, cell: number): void {
    const guard = this.guards[checkAddress(address)]!;
    if (guard & READ_ONLY) throw new Fault("bad address", `${address} is part of the built-in words`);
    if (guard & COPY) this.#unlink(address);
    if (guard === 0) this.cells[address] = cell;
    else this.#writeWithCopies(address, cell);
  }

  append(cell: number, place?: Place): void {
    const address = this.allot(1);
    this.store(address, cell);
    this.places.set(address, place);
  }

  /** Appends a copy of a cell, which from then on changes with it. */
  appendCopy(original: number, place: Place | undefined): void {
    const copy = this.here;
    this.append(this.cells[original]!, this.places.get(original) ?? place);
    if (this.guards[original]! & READ_ONLY) return;
    this.#copiesOf.set(original, (this.#copiesOf.get(original) ?? new Set<number>()).add(copy));
    this.#originalOf.set(copy, original);
    this.guards[original]! |= INLINED;
    this.guards[copy]! |= COPY;
  }

  /** Reserves cells, and returns the address of the first. */
  allot(count: number): number {
    const start = this.here;
    if (start + count > MEMORY_CELLS) throw new Fault("out of memory", `there are ${MEMORY_CELLS} cells`);
    this.moveHere(start + count);
    return start;
  }

  moveHere(address: number): void {
    if (address < this.sealed || address > MEMORY_CELLS) {
      throw new Fault(
        "bad address",
        `the next free cell must be from ${this.sealed} to ${MEMORY_CELLS}, not ${address}`,
      );
    }
    if (address < this.here) for (const copy of this.#originalOf.keys()) if (copy >= address) this.#unlink(copy);
    this.here = address;
    this.highWater = Math.max(this.highWater, address);
  }

  /** Makes all that is in use read-only, but for some variables. */
  seal(variables: readonly number[]): void {
    this.sealed = this.here;
    this.guards.fill(READ_ONLY, 0, this.sealed);
    for (const address of variables) this.guards[address] = 0;
  }

  /** Notes that compiled code relies on a cell. */
  markCompiled(address: number): void {
    this.guards[address]! |= COMPILED;
  }

  /** A copy always lies above its original, so this ends. */
  #writeWithCopies(address: number, cell: number): void {
    for (const pending = [address]; pending.length > 0; ) {
      const next = pending.pop()!;
      if (this.guards[next]! & COMPILED) this.codeVersion++;
      this.guards[next]! &= ~COMPILED;
      this.cells[next] = cell;
      for (const copy of this.#copiesOf.get(next) ?? []) pending.push(copy);
    }
  }

  #unlink(copy: number): void {
    this.#copiesOf.get(this.#originalOf.get(copy)!)!.delete(copy);
    this.#originalOf.delete(copy);
    this.guards[copy]! &= ~COPY;
  }
}
