/** Seeded random numbers, the same on every machine. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed >>> 0;
  }

  /** A counter through MurmurHash3's finaliser, so that neighbouring seeds are unrelated. */
  integer(): number {
    this.#state = (this.#state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  between(low: number, high: number): number {
    return low + ((high - low) * this.integer()) / 2 ** 32;
  }

  /** Evenly on a logarithmic scale. */
  scale(low: number, high: number): number {
    return low * (high / low) ** this.between(0, 1);
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.between(0, 1))) * Math.cos(this.between(0, 2 * Math.PI));
  }

  /** Nothing if there is nothing to pick from. */
  pick<T>(items: readonly T[], weightOf: (item: T) => number = () => 1): T | undefined {
    const weights = items.map(weightOf);
    let rest = this.between(
      0,
      weights.reduce((sum, weight) => sum + weight, 0),
    );
    return items.find((_, index) => {
      rest -= weights[index]!;
      return rest < 0;
    });
  }

  shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.integer() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }
}
