/** Actions in the order of their frames, and at one frame in the order that they were added. */
export class Schedule {
  /** The next comes last, so that taking it moves nothing. */
  readonly #entries: { frame: number; action: () => void }[] = [];

  get nextFrame(): number {
    return this.#entries.at(-1)?.frame ?? Infinity;
  }

  add(frame: number, action: () => void): void {
    let [low, high] = [0, this.#entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#entries[middle]!.frame > frame) low = middle + 1;
      else high = middle;
    }
    this.#entries.splice(low, 0, { frame, action });
  }

  /** Runs all that is due by `frame`, also what those actions add. */
  runUntil(frame: number): void {
    while (this.nextFrame <= frame) this.#entries.pop()!.action();
  }
}
