import type { Comment, Mapping, Spot, TextDocument } from "./document.ts";

/**
 * Parses the few forms of YAML that Sointu writes, and gives up on any other. Loading and warming up a full parser would
 * take a tenth of the time of a whole render.
 */
export function parseSimpleYaml(text: string): TextDocument | undefined {
  if (UNUSUAL_CHARACTER.test(text)) return undefined;
  try {
    return new SimpleParser(text).parse();
  } catch (error) {
    // JSON.parse, which reads the lists of numbers, gives up in the same way.
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

const UNUSUAL_CHARACTER = /[^\n -~\u00a1-\u167f\u2010-\u2027\u3001-\ud7ff]/;
/** Indentation, the dash of a list item, a key, and its value. */
const ENTRY = /^( *)(- )?([a-z][a-z0-9]{0,40}):(?: +(.*))?$/;
const INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
const NUMBER_LISTS = /^\[[-\d, [\]]*$/;
/** Lists three deep, and numbers that JSON and YAML may read differently. */
const TOO_NESTED_OR_LONG = /\[(?<!^\[\[?|\], \[)|\d{16}|-0/;
const NUMBER_ENTRY = /^([a-z]{1,40}): (0|-?[1-9]\d{0,14})$/;
const PLAIN_START = /^(?:[A-Za-z(\u00a1-\ud7ff]|\d+[A-Za-z]* [A-Za-z])/;
const NOT_PLAIN = /: | #|[: ]$|^(?:null|true|false)$/i;
const SIMPLY_QUOTED = /^(?:'[^']*'|"[^"\\]*")$/;
const DEEPEST = 8;

interface Entry {
  line: number;
  /** The column of the key. */
  column: number;
  startsItem: boolean;
  key: string;
  value: string;
}

function giveUp(): never {
  throw new SyntaxError("not simple YAML");
}

function parseNumberMapping(text: string): Mapping {
  const mapping: Mapping = {};
  if (text === "{}") return mapping;
  if (!text.endsWith("}")) giveUp();
  for (const entry of text.slice(1, -1).split(", ")) {
    const match = NUMBER_ENTRY.exec(entry) ?? giveUp();
    if (!isFreeKey(mapping, match[1]!)) giveUp();
    mapping[match[1]!] = Number(match[2]);
  }
  return mapping;
}

const isFreeKey = (mapping: Mapping, key: string): boolean => mapping[key] === undefined;

function parseValue(text: string): unknown {
  if (text[0] === "{") return parseNumberMapping(text);
  if (text[0] === "[") return NUMBER_LISTS.test(text) && !TOO_NESTED_OR_LONG.test(text) ? JSON.parse(text) : giveUp();
  if (INTEGER.test(text)) return Number(text);
  if (text === "true" || text === "false") return text === "true";
  if (PLAIN_START.test(text) && !NOT_PLAIN.test(text)) return text;
  return SIMPLY_QUOTED.test(text) ? text.slice(1, -1) : giveUp();
}

class SimpleParser {
  private readonly entries: Entry[] = [];
  private readonly comments: Comment[] = [];
  private next = 0;

  constructor(text: string) {
    text.split("\n").forEach((content, index) => {
      const line = index + 1;
      const match = ENTRY.exec(content);
      if (match) {
        const startsItem = match[2] !== undefined;
        const column = match[1]!.length + (startsItem ? 2 : 0);
        this.entries.push({ line, column, startsItem, key: match[3]!, value: match[4] ?? "" });
        return;
      }
      const rest = content.trim();
      if (rest[0] === "#") this.comments.push({ line, text: rest.slice(1), isAlone: true });
      else if (rest !== "") giveUp();
    });
  }

  parse(): TextDocument {
    const root: Spot = { line: this.entries[0]?.line ?? giveUp() };
    const value = this.block(root, 0);
    if (this.next < this.entries.length) giveUp();
    return { format: "yaml", value, spots: () => root, comments: this.comments };
  }

  private block(spot: Spot, depth: number): unknown {
    if (depth > DEEPEST) giveUp();
    const { column, startsItem } = this.entries[this.next]!;
    if (!startsItem) return this.mapping(spot, depth);
    const list: Mapping[] = [];
    spot.children = new Map();
    for (let entry = this.entries[this.next]; entry?.startsItem && entry.column === column; ) {
      const item: Spot = { line: entry.line };
      spot.children.set(list.length, item);
      list.push(this.mapping(item, depth));
      entry = this.entries[this.next];
    }
    return list;
  }

  private mapping(spot: Spot, depth: number): Mapping {
    const mapping: Mapping = {};
    spot.children = new Map();
    let entry = this.entries[this.next];
    const { column } = entry!;
    do {
      const { key, value, line } = entry!;
      if (!isFreeKey(mapping, key)) giveUp();
      const child: Spot = { line };
      spot.children.set(key, child);
      const following = this.entries[++this.next];
      if (value !== "") mapping[key] = parseValue(value);
      else if (following && following.column - (following.startsItem ? 1 : 0) > column) {
        mapping[key] = this.block(child, depth + 1);
      } else giveUp();
      entry = this.entries[this.next];
    } while (entry?.column === column && !entry.startsItem);
    return mapping;
  }
}
