import type { Remark } from "../types.ts";
import { isMapping } from "./document.ts";

/** A mapping that is written with a line for each key. Any other mapping or list goes on one line. */
export class Block {
  readonly entries: [key: string, value: unknown][];
  readonly remarks: readonly Remark[];

  constructor(entries: [string, unknown][], remarks: readonly Remark[]) {
    this.entries = entries;
    this.remarks = remarks;
  }
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what YAML cannot hold unescaped
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\p{Surrogate}]/gu;
const isPrintable = (text: string): boolean => text.search(UNPRINTABLE) < 0;

/** Text that every YAML parser, old or new, takes as text without quotes. */
function isPlain(text: string, isInFlow: boolean): boolean {
  if (!/^(?:[\p{L}(]|\d+[a-z]* [a-z])/iu.test(text) || !isPrintable(text)) return false;
  if (/^(?:null|true|false|yes|no|on|off|y|n)$|: | #|[:\s]$|[\n\t]/i.test(text)) return false;
  return !isInFlow || !/[,:?[\]{}]/.test(text);
}

function formatText(text: string, isInFlow: boolean): string {
  if (isPlain(text, isInFlow)) return text;
  const toEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(UNPRINTABLE, toEscape);
}

function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? ".nan" : value > 0 ? ".inf" : "-.inf";
  return String(value).replace(/^(-?\d+)e/, "$1.0e");
}

function formatFlow(value: unknown): string {
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "string") return formatText(value, true);
  if (Array.isArray(value)) return `[${value.map(formatFlow).join(", ")}]`;
  if (!isMapping(value)) return String(value ?? null);
  const entries = Object.entries(value).map(([key, child]) => `${formatText(key, true)}: ${formatFlow(child)}`);
  return `{${entries.join(", ")}}`;
}

/** Lines of text can stand as they are if they neither start with white space nor end in more than one line break. */
const fitsLiteral = (text: string): boolean =>
  /^\S.*\n/.test(text) && !/\s\n$|[^\S\n]$/.test(text) && isPrintable(text);

const formatRemark = ({ text }: Remark): string => `#${text.replace(UNPRINTABLE, " ").replaceAll("\n", " ")}`;

/** Sointu indents to the next multiple of four columns. */
const deeper = (column: number): number => column + 4 - (column % 4);

class YamlWriter {
  readonly lines: string[] = [];

  /** `column` is that of the keys. A list item has its dash just before the first. */
  block({ entries, remarks }: Block, column: number, isItem: boolean): void {
    const byKey = new Map<string | undefined, Remark[]>(entries.map(([key]) => [key.toLowerCase(), []]));
    const general = remarks.filter((remark) => remark.place !== "end" && !byKey.get(remark.key)?.push(remark));
    const outer = isItem ? column - 2 : column;
    for (const remark of general) this.write(outer, formatRemark(remark));
    entries.forEach(([key, value], index) => {
      const head = `${index === 0 && isItem ? "- " : ""}${formatText(key, true)}:`;
      this.entry(head, value, index === 0 ? outer : column, deeper(column), byKey.get(key.toLowerCase())!);
    });
    for (const remark of remarks) if (remark.place === "end") this.write(outer, formatRemark(remark));
  }

  private entry(head: string, value: unknown, column: number, inner: number, remarks: Remark[]): void {
    const list = Array.isArray(value) ? value : [];
    const isOnItem = ({ index }: Remark): boolean => index !== undefined && index in list;
    const own = remarks.filter((remark) => !isOnItem(remark));
    if (value instanceof Block) {
      this.write(column, head, own);
      this.block(value, inner, false);
    } else if (list[0] instanceof Block) {
      this.write(column, head, remarks);
      for (const item of list) this.block(item, inner + 2, true);
    } else if (own.length < remarks.length) {
      this.write(column, head, own);
      const byItem = list.map((): Remark[] => []);
      for (const remark of remarks.filter(isOnItem)) byItem[remark.index!]!.push(remark);
      for (const [index, item] of list.entries()) this.write(inner, `- ${formatFlow(item)}`, byItem[index]);
    } else if (typeof value === "string" && fitsLiteral(value)) {
      this.write(column, `${head} ${value.endsWith("\n") ? "|" : "|-"}`, own);
      for (const line of value.replace(/\n$/, "").split("\n")) this.write(line === "" ? 0 : inner, line);
    } else {
      this.write(column, `${head} ${typeof value === "string" ? formatText(value, false) : formatFlow(value)}`, own);
    }
  }

  private write(column: number, text: string, remarks: Remark[] = []): void {
    const indent = " ".repeat(column);
    const beside = remarks.findLast(({ place }) => place === "beside");
    for (const remark of remarks) if (remark !== beside) this.lines.push(indent + formatRemark(remark));
    this.lines.push(indent + text + (beside ? ` ${formatRemark(beside)}` : ""));
  }
}

/** Lays a document out as Sointu does, so that a file from it changes little by being written again. */
export function formatYaml(root: Block): string {
  const writer = new YamlWriter();
  writer.block(root, 0, false);
  return `${writer.lines.join("\n")}\n`;
}
