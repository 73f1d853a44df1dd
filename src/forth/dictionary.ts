/** A word has its header at `header`, its entry cell after that, and then its body. */
export interface Word {
  readonly name: string;
  readonly header: number;
  readonly previous: Word | undefined;
  /** The word of the same name that it hides. */
  readonly shadowed: Word | undefined;
  isImmediate: boolean;
  isHidden: boolean;
}

export const entryOf = (word: Word): number => word.header + 1;
export const bodyOf = (word: Word): number => word.header + 2;

/** The chain of words, newest first, with an index by name. */
export class Dictionary {
  #latest: Word | undefined;
  readonly #byName = new Map<string, Word>();
  readonly #byHeader = new Map<number, Word>();

  get latest(): Word {
    return this.#latest!;
  }

  /** Forgets the words after this one, or brings back those up to it. */
  set latest(word: Word) {
    if (word === this.#latest) return;
    this.#latest = word;
    this.#byName.clear();
    for (const each of this.chain()) if (!this.#byName.has(each.name)) this.#byName.set(each.name, each);
  }

  add(name: string, header: number): Word {
    const shadowed = this.#byName.get(name);
    const word = { name, header, previous: this.#latest, shadowed, isImmediate: false, isHidden: false };
    this.#latest = word;
    this.#byName.set(name, word);
    this.#byHeader.set(header, word);
    return word;
  }

  find(name: string): Word | undefined {
    let word = this.#byName.get(name);
    while (word?.isHidden) word = word.shadowed;
    return word;
  }

  /** The last word that had its header at an address, even if it has been forgotten. */
  at(header: number): Word | undefined {
    return this.#byHeader.get(header);
  }

  /** Whether a word has not been forgotten. A later word of its name may hide it. */
  has(word: Word): boolean {
    let known = this.#byName.get(word.name);
    while (known && known !== word) known = known.shadowed;
    return known === word;
  }

  *chain(): Generator<Word> {
    for (let word = this.#latest; word; word = word.previous) yield word;
  }
}
