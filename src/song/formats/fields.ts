import { type Path, problemAt, quote, SongError, type Source } from "../problems.ts";
import { decodeText } from "../text.ts";
import type { Patch } from "../types.ts";
import { isMapping, nearestSpot, type Spot } from "./document.ts";

/** What every step of decoding needs to name the place of an error. */
export interface Context {
  source: Source;
  spots(): Spot;
  /** As far as it has been read. */
  patch: Patch;
}

export function fail(context: Context, path: Path, message: string): never {
  throw new SongError([problemAt("error", message, path, context.patch, context.source)]);
}

export function describe(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (typeof value === "string") return `the text ${quote(value)}`;
  return typeof value !== "object" ? String(value) : isMapping(value) ? "a mapping" : "a list";
}

const TRUTH = /^(?:(y|yes|on)|n|no|off)$/i;

/** A mapping of a file, read key by key in any letter case. A key with no value counts as absent. */
export class Fields {
  readonly context: Context;
  readonly path: Path;
  private readonly unread = new Map<string, [key: string, value: unknown]>();

  constructor(context: Context, path: Path, what: string, value: unknown) {
    this.context = context;
    this.path = path;
    if (!isMapping(value)) fail(context, path, `${what} must be keys with values, but is ${describe(value)}`);
    for (const key of Object.keys(value)) {
      const lower = key.toLowerCase();
      if (this.unread.has(lower)) this.fail(lower, `the key ${quote(lower)} is there twice, in different letter case`);
      this.unread.set(lower, [key, value[key]]);
    }
  }

  fail(key: string, message: string): never {
    return fail(this.context, [...this.path, key], message);
  }

  take(key: string): unknown {
    const value = this.unread.get(key)?.[1];
    this.unread.delete(key);
    return value ?? undefined;
  }

  /** The keys not taken yet, in lower case. */
  keys(): string[] {
    return [...this.unread.keys()];
  }

  /** The entries not taken, as they were spelled. */
  rest(): [string, unknown][] {
    return [...this.unread.values()];
  }

  integer(key: string): number | undefined {
    const value = this.take(key);
    if (value === undefined) return undefined;
    if (Number.isSafeInteger(value)) return (value as number) + 0;
    return this.fail(
      key,
      `${/^\w{1,40}$/.test(key) ? key : quote(key)} must be a whole number, but is ${describe(value)}`,
    );
  }

  truth(key: string): boolean {
    const value = this.take(key) ?? false;
    if (typeof value === "boolean") return value;
    const word = typeof value === "string" ? TRUTH.exec(value) : null;
    return word ? word[1] !== undefined : this.fail(key, `${key} must be true or false, but is ${describe(value)}`);
  }

  text(key: string): string {
    const value = this.take(key) ?? "";
    if (typeof value === "string") return value;
    if (value instanceof Uint8Array) return decodeText(value);
    if (typeof value === "object") this.fail(key, `${key} must be text, but is ${describe(value)}`);
    return nearestSpot(this.context.spots(), [...this.path, key]).spelling ?? String(value);
  }

  list(key: string): unknown[] | undefined {
    const value = this.take(key);
    if (value === undefined || Array.isArray(value)) return value;
    return this.fail(key, `${key} must be a list, but is ${describe(value)}`);
  }

  integers(key: string): number[] {
    return integersOf(this.context, [...this.path, key], key, this.list(key) ?? []);
  }
}

export function integersOf(context: Context, path: Path, what: string, values: unknown[]): number[] {
  if (values.every(Number.isSafeInteger)) return values.slice() as number[];
  const bad = values.findIndex((value) => !Number.isSafeInteger(value));
  return fail(
    context,
    [...path, bad],
    `entry ${bad + 1} of ${what} must be a whole number, but is ${describe(values[bad])}`,
  );
}
