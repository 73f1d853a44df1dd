import { CONDITIONS, type Code, encode } from "./encode.ts";
import { parseOperand, parseSum, type Sum } from "./operands.ts";

/** A label, data, an instruction, or a jump whose `far` form is taken when `code` cannot reach. */
interface Item {
  label?: string;
  code: Code;
  size: number;
  far?: Code | null;
}

/** Where GNU ld puts a flat binary. The compressed size depends a little on it. */
export const ORIGINS: Readonly<Record<32 | 64, number>> = { 32: 0x8048000, 64: 0x400000 };
export const BSS_ALIGNMENT = 4;

const DATA_WIDTHS: Record<string, number> = { db: 1, dw: 2, dd: 4 };
const SHORT_ONLY: Record<string, number> = { loop: 0xe2, jecxz: 0xe3, jrcxz: 0xe3 };

const sizeOf = (code: Code): number => code.reduce<number>((n, p) => n + (typeof p === "number" ? 1 : p.bytes), 0);
const itemOf = (code: Code): Item => ({ code, size: sizeOf(code) });

function jump(name: string, target: string): Item {
  const value: Sum = { constant: 0, labels: [{ name: target, sign: 1 }] };
  const [near, far] = [1, 4].map((bytes) => ({ value, bytes, relative: true }));
  if (name in SHORT_ONLY) return { code: [SHORT_ONLY[name]!, near!], size: 2, far: null };
  if (name === "jmp") return { code: [0xeb, near!], size: 2, far: [0xe9, far!] };
  const condition = CONDITIONS.indexOf(name.slice(1));
  if (condition < 0) throw new Error(`cannot assemble ${name}`);
  return { code: [0x70 + condition, near!], size: 2, far: [0x0f, 0x80 + condition, far!] };
}

function data(width: number, text: string): Item {
  if (text[0] === '"') return itemOf([...text.slice(1, -1)].map((letter) => letter.charCodeAt(0)));
  const code: number[] = [];
  for (const entry of text.split(",")) {
    const bits = entry.includes(".") ? new Uint32Array(Float32Array.of(Number(entry)).buffer)[0]! : Number(entry);
    for (let byte = 0; byte < width; byte++) code.push((bits >> (8 * byte)) & 255);
  }
  return itemOf(code);
}

/**
 * Assembles the part of NASM's language that the players are written in, so that their size can be measured where there
 * is no assembler. Sections follow one another as written, and a name from outside has the address 0.
 */
export class Assembler {
  readonly bits: 32 | 64;
  readonly #known = new Map<string, Item>();

  constructor(bits: 32 | 64) {
    this.bits = bits;
  }

  assemble(source: string): Uint8Array {
    const items = this.#parse(source);
    const labels = this.#place(items);
    const bytes: number[] = [];
    for (const { code, size } of items) {
      const end = ORIGINS[this.bits] + bytes.length + size;
      for (const part of code) {
        if (typeof part === "number") {
          bytes.push(part);
          continue;
        }
        const sum = part.value.labels.reduce((n, { name, sign }) => n + sign * (labels.get(name) ?? 0), 0);
        const value = part.value.constant + sum - (part.relative ? end : 0);
        for (let byte = 0; byte < part.bytes; byte++) bytes.push(value >> (8 * byte));
      }
    }
    return Uint8Array.from(bytes);
  }

  /** Gives the labels their addresses, lengthening jumps until all reach. */
  #place(items: Item[]): Map<string, number> {
    const labels = new Map<string, number>();
    for (let changed = true; changed; ) {
      changed = false;
      let address = ORIGINS[this.bits];
      const ends = items.map(({ label, size }) => {
        if (label) labels.set(label, address);
        address += size < 0 ? -address & (-size - 1) : size;
        return address;
      });
      for (const [index, { code, far }] of items.entries()) {
        if (far === undefined || typeof code[1] !== "object") continue;
        const target = code[1].value.labels[0]!.name;
        const distance = (labels.get(target) ?? 0) - ends[index]!;
        if (distance >= -128 && distance < 128) continue;
        if (!far) throw new Error(`${target} is out of reach`);
        items[index] = itemOf(far);
        changed = true;
      }
    }
    return labels;
  }

  #parse(source: string): Item[] {
    const items: Item[] = [];
    const constants = new Map<string, number>();
    let scope = "";
    let repeat = { from: 0, times: 1 };
    for (const line of source.split("\n")) {
      const [, label, name = "", rest = ""] = /^(?:([\w.@]+):)?\s*(rep \w+|[^\s;]+)?\s*([^;]*)/.exec(line)!;
      const text = rest.trimEnd();
      if (label && label[0] !== ".") scope = label;
      if (label) items.push({ label: label[0] === "." ? scope + label : label, code: [], size: 0 });
      if (text.startsWith("equ ")) constants.set(name, parseSum(text.slice(4), constants).constant);
      else if (name === "%rep") repeat = { from: items.length, times: Number(text) };
      else if (name === "%endrep") {
        const body = items.slice(repeat.from);
        for (let time = 1; time < repeat.times; time++) items.push(...body);
      } else if (name === "section") {
        // A negative size asks for an alignment.
        if (text.includes("bss")) items.push({ code: [], size: -BSS_ALIGNMENT });
      } else if (name === "resb") items.push({ code: [], size: parseSum(text, constants).constant });
      else if (name[0] === "j" || name === "loop") items.push(jump(name, text[0] === "." ? scope + text : text));
      else if (!["", "bits", "global", "extern"].includes(name)) items.push(this.#item(name, text, constants));
    }
    return items;
  }

  #item(name: string, text: string, constants: ReadonlyMap<string, number>): Item {
    if (name in DATA_WIDTHS) return data(DATA_WIDTHS[name]!, text);
    const key = `${name} ${text.replace(/\b[A-Z_]+\b/g, (word) => String(constants.get(word) ?? word))}`;
    const known = this.#known.get(key);
    if (known) return known;
    const operands = text ? text.split(", ").map((operand) => parseOperand(operand, constants)) : [];
    const code = encode(name, operands, this.bits === 64);
    if (!code) throw new Error(`cannot assemble ${key}`);
    this.#known.set(key, itemOf(code));
    return itemOf(code);
  }
}
