function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A hashed counter. Equal seeds give equal numbers on every machine; several seeds pick one of many streams. */
export class Random {
  private position = 0;

  constructor(...seeds: number[]) {
    for (const seed of seeds) {
      if (!Number.isSafeInteger(seed)) throw new RangeError(`a seed must be a whole number, not ${seed}`);
      this.position = scramble(scramble(this.position + 1 + Math.floor(seed / 2 ** 32)) ^ seed);
    }
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.position = (this.position + 0x9e3779b9) >>> 0;
    return scramble(this.position) / 2 ** 32;
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Uniform between -`spread` and `spread`. */
  around(spread: number): number {
    return (2 * this.next() - 1) * spread;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** Shuffles in place. */
  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const pick = this.below(last + 1);
      [items[last], items[pick]] = [items[pick]!, items[last]!];
    }
    return items;
  }
}
