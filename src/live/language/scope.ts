/** Variables, in a chain that ends at the global scope. Only `undefined` counts as unset. */
export class Scope {
  readonly #parent: Scope | undefined;
  #values: Map<string, unknown> | undefined;

  constructor(parent?: Scope, values?: object) {
    this.#parent = parent;
    if (values) this.#values = new Map(Object.entries(values));
  }

  get(name: string): unknown {
    const value = this.#values?.get(name);
    return value === undefined ? this.#parent?.get(name) : value;
  }

  /** Writes in the nearest scope that has the name, or else in the global one. */
  set(name: string, value: unknown): void {
    this.owner(name).let(name, value);
  }

  /** Writes in this scope. */
  let(name: string, value: unknown): void {
    this.#values ??= new Map();
    this.#values.set(name, value);
  }

  child(values?: object): Scope {
    return new Scope(this, values);
  }

  /** @internal Where `set` would write. */
  owner(name: string): Scope {
    return this.#parent && this.#values?.get(name) === undefined ? this.#parent.owner(name) : this;
  }

  /** @internal */
  get size(): number {
    return this.#values?.size ?? 0;
  }
}
