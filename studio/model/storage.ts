import { Value } from "./value.ts";

/** The part of `localStorage` that is used. */
export type Backing = Pick<Storage, "getItem" | "setItem" | "removeItem" | "key" | "length">;

const PREFIX = "timbrel.";

/** For a browser that forbids storage, and for tests. */
export function memoryBacking(): Backing {
  const items = new Map<string, string>();
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void items.set(key, text),
    removeItem: (key) => void items.delete(key),
    key: (index) => [...items.keys()][index] ?? null,
    get length() {
      return items.size;
    },
  };
}

/**
 * JSON kept in the browser. The version is part of the key, so a release never overwrites what another one stored. To
 * change a layout, raise the version and fall back on reading the one before.
 */
export class Store {
  readonly #backing: Backing;
  readonly #values = new Map<string, () => void>();

  constructor(backing: Backing) {
    this.#backing = backing;
  }

  read<T>(name: string, version: number): T | undefined {
    try {
      return JSON.parse(this.#backing.getItem(keyOf(name, version)) ?? "null") ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Returns false if there is no room. */
  write(name: string, version: number, data: unknown): boolean {
    try {
      this.#backing.setItem(keyOf(name, version), JSON.stringify(data));
      return true;
    } catch {
      return false;
    }
  }

  remove(name: string, version: number): void {
    this.#backing.removeItem(keyOf(name, version));
  }

  /** The stored names that begin with `start`. */
  names(start: string, version: number): string[] {
    const skipped = keyOf("", version).length;
    return Array.from({ length: this.#backing.length }, (_, index) => this.#backing.key(index) ?? "")
      .filter((key) => key.startsWith(keyOf(start, version)))
      .map((key) => key.slice(skipped));
  }

  /** A value that stores itself whenever it is set, and follows what other tabs set. */
  value<T>(name: string, version: number, initial: T): Value<T> {
    const read = (): T => this.read<T>(name, version) ?? initial;
    const value = new Value(read());
    let isFollowing = false;
    value.subscribe((data) => isFollowing || this.write(name, version, data));
    this.#values.set(keyOf(name, version), () => {
      isFollowing = true;
      value.set(read());
      isFollowing = false;
    });
    return value;
  }

  /** Call it with the key of a `storage` event. */
  refresh(key: string): void {
    this.#values.get(key)?.();
  }
}

const keyOf = (name: string, version: number): string => `${PREFIX}${version}.${name}`;
