import { sizeOf } from "../model/shape.ts";
import { checkWhole, shortestFloat32 } from "../numbers.ts";
import { guardText, quoteField } from "./delimited.ts";
import { headerFields } from "./header.ts";
import { type ColumnType, Table, type TableView } from "./table.ts";

export interface FormatTableOptions {
  /** A tab unless given. */
  delimiter?: "\t" | "," | ";" | " ";
  /** The significant digits of a fraction. Without it, no precision is lost. */
  digits?: number;
}

function formatValue(value: number | string, type: ColumnType, digits?: number): string {
  if (typeof value === "string") return guardText(value);
  if (!Number.isFinite(value)) return "NaN";
  if (type === "boolean") return String(value !== 0);
  if (type === "int64" || type === "uint8") return String(BigInt(value));
  return String(digits ? Number(value.toPrecision(digits)) : type === "float32" ? shortestFloat32(value) : value);
}

/** A table with emergent's typed header. Text that a spreadsheet would run as a formula gets an apostrophe. */
export function formatTable(source: Table | TableView, { delimiter = "\t", digits }: FormatTableOptions = {}): string {
  checkWhole(digits ?? 17, "digits", 1, 17);
  const { table, rows } = source instanceof Table ? source.view() : source;
  const lines = rows.map((row) =>
    table.columns.flatMap(({ shape, type, values }) =>
      values.slice(row * sizeOf(shape), (row + 1) * sizeOf(shape)).map((value) => formatValue(value, type, digits)),
    ),
  );
  const field = (text: string): string => {
    const quoted = quoteField(text);
    return delimiter === " " && quoted === text && /^$| /.test(text) ? `"${text}"` : quoted;
  };
  // Without the marks, a row of empty text would be a blank line, and one that starts with a mark would lose it.
  const needsMarks = lines.some((fields) => /^_[HD]:$/.test(fields[0] ?? "") || fields.every((text) => text === ""));
  const line = (fields: string[], mark: string): string =>
    `${[...(needsMarks ? [mark] : []), ...fields.map(field)].join(delimiter)}\n`;
  return line(table.columns.flatMap(headerFields), "_H:") + lines.map((fields) => line(fields, "_D:")).join("");
}
