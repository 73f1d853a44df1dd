import { quote } from "../errors.ts";
import { describeShape, sizeOf } from "../model/shape.ts";
import { countUp } from "../numbers.ts";
import { guardText, unguardText } from "./delimited.ts";
import type { ColumnSchema, ColumnType } from "./table.ts";

/** A column, and the positions of its fields in a line. */
export interface FileColumn extends ColumnSchema {
  fields: number[];
}

const PREFIXES: Readonly<Record<ColumnType, string>> = {
  string: "$",
  float32: "%",
  float64: "#",
  int64: "|",
  uint8: "@",
  boolean: "^",
};

function typeOf(field: string): ColumnType | undefined {
  const types = Object.keys(PREFIXES) as ColumnType[];
  return field[0] === "&" ? "string" : types.find((type) => PREFIXES[type] === field[0]);
}

/** A tensor's shape settles it, even beside a plain column that was added in a spreadsheet. */
export function isTypedHeader(fields: readonly string[]): boolean {
  if (fields[0] === "_H:" || fields.some((field) => /\]<\d+:[\d,]+>$/.test(field))) return true;
  return fields.every((field) => field === "" || typeOf(unguardText(field)));
}

/** The labels of a tensor's cells are not read: older files give them as x,y, although the cells are row-major. */
export function readTypedHeader(fields: readonly string[], line: number): FileColumn[] {
  const columns: FileColumn[] = [];
  for (const [position, field] of fields.map(unguardText).entries()) {
    if (field === "") continue;
    const type = typeOf(field);
    const [, name = "", label, sizes] = /^(.*?)(?:(\[\d+:[\d,]*\])(?:<\d+:([\d,]+)>)?)?$/s.exec(
      field.slice(type ? 1 : 0),
    )!;
    const open = columns.at(-1);
    if (!label || sizes) {
      columns.push({ name, type: type ?? "string", shape: sizes?.split(",").map(Number) ?? [], fields: [position] });
    } else if (open?.name === name) open.fields.push(position);
    else throw new SyntaxError(`line ${line}: ${quote(field)} starts a column but has no shape, such as <2:5,5>`);
  }
  for (const { name, shape = [], fields: own } of columns) {
    if (own.length === sizeOf(shape)) continue;
    const needed = `${sizeOf(shape)} fields for its shape ${describeShape(shape) || "of one value"}`;
    throw new SyntaxError(`line ${line}: column ${quote(name)} needs ${needed}, but has ${own.length}`);
  }
  return columns;
}

export function headerFields({ name, type, shape = [] }: ColumnSchema): string[] {
  const plain = PREFIXES[type] + name;
  // "@" must start the heading of bytes. With only a word after it, a spreadsheet has nothing to run.
  const heading = /^@[\w ]*$/.test(plain) ? plain : guardText(plain);
  if (shape.length === 0) return [heading];
  return countUp(sizeOf(shape)).map((cell) => {
    const index = shape.map((size, axis) => Math.floor(cell / sizeOf(shape.slice(axis + 1))) % size);
    return `${heading}[${shape.length}:${index}]${cell === 0 ? `<${shape.length}:${shape}>` : ""}`;
  });
}
