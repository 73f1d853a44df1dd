import { LIVE_LIMITS } from "../language/limits.ts";
import { ProgramError } from "../language/program.ts";

/** An item of a program with its offsets in the text. A list has `items`. */
export interface SyntaxNode {
  from: number;
  to: number;
  value: unknown;
  items?: SyntaxNode[];
}

/** Commas count as space. A comment starts only where an item could, so `song.yml#Bass` is one word. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: old editors end a file with Ctrl-Z
const GAP = /[\s,\u200b\x1a]+|(?:#|\/\/)[^\n\r]*|\/\*[\s\S]*?\*\//y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: as above
const WORD = /[^\s,\u200b\x1a[\]{}"]+/y;
const KEY = /[^\s,[\]{}":]+/y;
const DECIMAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const NUMBER = new RegExp(`^([+-]?${DECIMAL})(?:/(${DECIMAL}))?$`, "i");
const LITERALS: Record<string, unknown> = { true: true, false: false, null: null };
const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

export function errorAt(text: string, from: number, to: number, message: string, file?: string): ProgramError {
  const lines = text.slice(0, from).split("\n");
  const [line, column] = [lines.length, [...lines.at(-1)!].length + 1];
  const where = file === undefined ? `line ${line}, column ${column}` : `${file}:${line}:${column}`;
  return Object.assign(new ProgramError(`${where}: ${message}`), { place: { line, column, from, to } });
}

const shown = (word: string): string => (word.length > 40 ? `${word.slice(0, 40)}…` : word);

class Reader {
  readonly #text: string;
  readonly #file: string | undefined;
  #at: number;

  constructor(text: string, from: number, file: string | undefined) {
    this.#text = text;
    this.#at = from;
    this.#file = file;
  }

  readAll(): SyntaxNode[] {
    const items: SyntaxNode[] = [];
    while (this.#peek() !== undefined) items.push(this.#item(0));
    return items;
  }

  #fail(message: string, from: number = this.#at, to: number = from + 1): never {
    throw errorAt(this.#text, from, Math.min(to, this.#text.length), message, this.#file);
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  /** The first character of the next item. */
  #peek(): string | undefined {
    while (this.#match(GAP));
    if (this.#text.startsWith("/*", this.#at)) this.#fail("this comment is never closed");
    return this.#text[this.#at];
  }

  #item(depth: number): SyntaxNode {
    const [first, from] = [this.#peek(), this.#at];
    if (first === "]" || first === "}") this.#fail(`this ${first} closes nothing`);
    if ((first === "[" || first === "{") && depth >= LIVE_LIMITS.nesting) {
      this.#fail(`lists are nested over ${LIVE_LIMITS.nesting} deep`);
    }
    if (first === "[") {
      const items = this.#enclosed("]", () => this.#item(depth + 1));
      return { from, to: this.#at, value: items.map((item) => item.value), items };
    }
    const value =
      first === "{"
        ? Object.fromEntries(this.#enclosed("}", () => this.#field(depth + 1)))
        : first === '"' || first === "'"
          ? this.#string()
          : this.#word();
    return { from, to: this.#at, value };
  }

  #enclosed<Part>(closer: string, readPart: () => Part): Part[] {
    const from = this.#at++;
    const parts: Part[] = [];
    for (let next = this.#peek(); next !== closer; next = this.#peek()) {
      if (next === undefined) this.#fail(`this ${this.#text[from]} is never closed`, from);
      if (next === "]" || next === "}") this.#fail(`expected ${closer}, but found ${next}`);
      parts.push(readPart());
    }
    this.#at++;
    return parts;
  }

  #field(depth: number): [string, unknown] {
    const from = this.#at;
    const key = /["']/.test(this.#text[from]!) ? this.#string() : this.#match(KEY);
    if (key === undefined || this.#peek() !== ":") this.#fail("expected a field, such as amp: 0.5", from);
    this.#at++;
    if (/[\]}]/.test(this.#peek() ?? "}")) this.#fail(`the field ${shown(key)} has no value`, from);
    return [key, this.#item(depth).value];
  }

  #string(): string {
    const text = this.#text;
    const from = this.#at++;
    for (; text[this.#at] !== text[from]; this.#at += text[this.#at] === "\\" ? 2 : 1) {
      if ((text[this.#at] ?? "\n") === "\n") this.#fail("this quote is never closed", from);
    }
    return text.slice(from + 1, this.#at++).replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string, offset: number) => {
      if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
      if (/["'\\/]/.test(code)) return code;
      return ESCAPES[code] ?? this.#fail("this \\ starts no escape: write \\\\ for a backslash", from + 1 + offset);
    });
  }

  #word(): unknown {
    const from = this.#at;
    const word = this.#match(WORD)!;
    const fail = (message: string): never => this.#fail(message, from, this.#at);
    const [, numerator, denominator = "1"] = NUMBER.exec(word.replace(/^\u2212/, "-")) ?? [];
    if (numerator) return Number(denominator) === 0 ? fail(`${shown(word)} divides by 0`) : +numerator / +denominator;
    if (/\p{Cc}/u.test(word)) fail("this is not text");
    if (/^[“”„‘’«]/.test(word)) fail(`${shown(word)} has typographic quotes: use " or none`);
    if (word.includes("@", 1)) fail(`${shown(word)} needs a space before its @`);
    if (/^[+-]?\.?\d/.test(word)) fail(`${shown(word)} is not a number: put a name that starts with a digit in quotes`);
    return Object.hasOwn(LITERALS, word) ? LITERALS[word] : word;
  }
}

export interface SyntaxOptions {
  /** The file's name, for errors. */
  name?: string | undefined;
  /** The part of the text to read, as offsets. */
  from?: number | undefined;
  to?: number | undefined;
}

/**
 * The outermost items of a text, with their places, for editors.
 * @throws ProgramError with the line and column.
 */
export function parseSyntax(text: string, { name, from = 0, to }: SyntaxOptions = {}): SyntaxNode[] {
  return new Reader(text.slice(0, to), from, name).readAll();
}
