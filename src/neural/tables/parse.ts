import { inSource, plainLines, quote } from "../errors.ts";
import { sizeOf } from "../model/shape.ts";
import { countUp } from "../numbers.ts";
import { detectDelimiter, splitRows, type TextRow, unguardText } from "./delimited.ts";
import { type FileColumn, isTypedHeader, readTypedHeader } from "./header.ts";
import { type DecimalMark, detectDecimalMark, EITHER_WAY, readBoolean, readNumber } from "./number-text.ts";
import { type ColumnSchema, Table } from "./table.ts";

export interface ParseTableOptions {
  /** The file's name, for messages. */
  source?: string;
  /** Found from the first lines unless given. */
  delimiter?: "\t" | "," | ";" | " ";
  /** Found from the numbers unless given. */
  decimal?: DecimalMark;
  /** The columns of a file that has no header. */
  schema?: readonly ColumnSchema[];
}

const filled = ({ fields }: TextRow): number => fields.findLastIndex(Boolean) + 1;
const unmarked = (row: TextRow): TextRow =>
  row.fields[0] === "_H:" || row.fields[0] === "_D:" ? { ...row, fields: row.fields.slice(1) } : row;

function readRows(text: string, options: ParseTableOptions): [rows: TextRow[], delimiter: string] {
  // Excel's way to name the delimiter. The line stays, emptied, so that the others keep their numbers.
  const [hint = "", named] = /^"?sep=(.)"?(?=\n)/.exec(text) ?? [];
  const body = text.slice(hint.length);
  const delimiter = options.delimiter ?? named ?? detectDelimiter(body.slice(0, 2 ** 20));
  const rows = splitRows(body, delimiter);
  const control = rows.find(({ fields }) => fields.some((field) => field.includes("\0")));
  if (control) throw new SyntaxError(`line ${control.line}: this is not text`);
  const [first, second] = rows;
  const isShorter = first && second && first.fields.filter(Boolean).length < filled(second);
  const isTitle = isShorter && !options.schema && (filled(first) === 1 || isTypedHeader(second.fields));
  return [isTitle && !isTypedHeader(first.fields) ? rows.slice(1) : rows, delimiter];
}

function plainColumns(header: TextRow, rows: readonly TextRow[], mark: DecimalMark): FileColumn[] {
  return header.fields.flatMap((heading, position): FileColumn[] => {
    const texts = rows.map(({ fields }) => fields[position] ?? "");
    if (heading === "" && texts.every((text) => text === "")) return [];
    const numbers = texts.map((text) => readNumber(text, mark));
    const isWhole = numbers.every((number) => Number.isNaN(number) || Number.isSafeInteger(number));
    const isText = numbers.includes(undefined) || texts.every((text) => text === "");
    const type = isText ? "string" : isWhole ? "int64" : "float64";
    return [{ name: unguardText(heading) || `col_${position}`, type, fields: [position] }];
  });
}

function givenColumns(schema: readonly ColumnSchema[]): FileColumn[] {
  let end = 0;
  return schema.map((column) => {
    const size = sizeOf(column.shape ?? []);
    end += size;
    return { ...column, fields: countUp(size, end - size) };
  });
}

function decimalMarkOf(rows: readonly TextRow[], isNumeric: (position: number) => boolean, delimiter: string) {
  const numbersOf = ({ fields }: TextRow): string[] => fields.filter((_, position) => isNumeric(position));
  const mark = detectDecimalMark(rows.flatMap(numbersOf));
  const doubtful = mark ? undefined : rows.find((row) => numbersOf(row).some((field) => EITHER_WAY.test(field)));
  if (!doubtful) return mark ?? ".";
  if (delimiter === ";") return ",";
  const field = numbersOf(doubtful).find((text) => EITHER_WAY.test(text))!;
  throw new SyntaxError(`line ${doubtful.line}: ${quote(field)} can be read two ways; set the option decimal`);
}

function readField(field: string, { name, type }: FileColumn, mark: DecimalMark, line: number): number | string {
  if (type === "string") return unguardText(field);
  const value = readNumber(field, mark) ?? readBoolean(field);
  const fits = type === "uint8" ? !(value! < 0 || value! >= 256) : Math.abs(value!) !== Infinity;
  if (value !== undefined && fits) return value;
  const expected = type === "boolean" ? "true or false" : type === "uint8" ? "a number from 0 to 255" : "a number";
  throw new SyntaxError(`line ${line}, column ${quote(name)}: expected ${expected}, not ${quote(field)}`);
}

function readTable(text: string, options: ParseTableOptions): Table {
  const [all, delimiter] = readRows(plainLines(text), options);
  if (!all[0]) throw new SyntaxError("the file is empty");
  const header = unmarked(all[0]);
  const typed = isTypedHeader(all[0].fields) ? readTypedHeader(header.fields, header.line) : undefined;
  const given = typed || !options.schema ? undefined : givenColumns(options.schema);
  const rows = all.slice(given ? 0 : 1).map(unmarked);
  const known = typed ?? given;
  const textFields = new Set(known?.flatMap(({ type, fields }) => (type === "string" ? fields : [])));
  const mark = options.decimal ?? decimalMarkOf(rows, (position) => !textFields.has(position), delimiter);
  const columns = known ?? plainColumns(header, rows, mark);
  const table = inSource(`line ${header.line}`, () => new Table(columns));
  const needed = (columns.at(-1)?.fields.at(-1) ?? -1) + 1;
  const allowed = given ? needed : header.fields.length;
  for (const row of rows) {
    const { line, fields } = row;
    if (fields.length < needed || filled(row) > allowed) {
      throw new SyntaxError(`line ${line}: expected ${needed} fields, not ${fields.length}`);
    }
    table.addRow(columns.map((column) => column.fields.map((at) => readField(fields[at]!, column, mark, line))));
  }
  return table;
}

/** Reads a table with emergent's typed header, a plain header or none, also as a spreadsheet saves it. */
export function parseTable(text: string, options: ParseTableOptions = {}): Table {
  return inSource(options.source, () => readTable(text, options));
}
