import { unknownName } from "../errors.ts";
import { checkShape, describeShape, type Shape, sizeOf, type Tensor } from "../model/shape.ts";
import { checkWhole, countUp } from "../numbers.ts";
import type { Random } from "../random.ts";

export type ColumnType = "string" | "float32" | "float64" | "int64" | "uint8" | "boolean";

export interface ColumnSchema {
  readonly name: string;
  readonly type: ColumnType;
  /** Of one row's cell. Empty or absent for a single value. */
  readonly shape?: Shape;
}

export interface Column extends ColumnSchema {
  readonly shape: Shape;
  /** Row after row. A missing number is NaN, and a boolean is 0 or 1. */
  readonly values: (number | string)[];
}

export type Cell = number | string | boolean | ArrayLike<number | string | boolean>;

/** How a number is kept in a column of a type. */
export function asType(value: number, type: ColumnType): number {
  if (type === "float32") return Math.fround(value);
  if (type === "float64" || !Number.isFinite(value)) return value;
  return type === "boolean" ? Number(value !== 0) : Math.trunc(value) + 0;
}

function valuesOf(column: Column, cell: Cell | undefined): (number | string)[] {
  const size = sizeOf(column.shape);
  if (cell === undefined) return new Array(size).fill(column.type === "string" ? "" : NaN);
  const items = typeof cell === "object" ? Array.from(cell) : [cell];
  if (items.length !== size) {
    const shape = column.shape.length > 0 ? ` (${describeShape(column.shape)})` : "";
    throw new RangeError(`column "${column.name}" takes ${size} values${shape} in a row, not ${items.length}`);
  }
  return items.map((item) => {
    if (column.type === "string") return String(item);
    if (typeof item === "string") throw new TypeError(`column "${column.name}" takes numbers, not text`);
    return asType(Number(item), column.type);
  });
}

/** Named columns whose cells are single values or tensors. */
export class Table {
  readonly columns: readonly Column[];
  private rows = 0;

  constructor(schema: readonly ColumnSchema[], rows: Iterable<Readonly<Record<string, Cell>>> = []) {
    const names = new Set<string>();
    this.columns = schema.map(({ name, type, shape = [] }) => {
      if (names.has(name)) throw new RangeError(`two columns are named "${name}"`);
      names.add(name);
      return { name, type, shape: shape.length > 0 ? checkShape(shape, `column "${name}"`) : [], values: [] };
    });
    for (const row of rows) this.addRow(row);
  }

  get rowCount(): number {
    return this.rows;
  }

  findColumn(name: string): Column | undefined {
    return this.columns.find((column) => column.name === name);
  }

  column(name: string): Column {
    const column = this.findColumn(name);
    if (!column) throw unknownName("the table", "column", name, new Set(this.columns.map((known) => known.name)));
    return column;
  }

  /** Takes cells by name, or in the order of the columns. Those left out are missing. */
  addRow(row: Readonly<Record<string, Cell>> | readonly Cell[]): void {
    const cells = Array.isArray(row)
      ? row
      : Object.entries(row).reduce((list: Cell[], [name, cell]) => {
          list[this.columns.indexOf(this.column(name))] = cell;
          return list;
        }, []);
    if (cells.length > this.columns.length) throw new RangeError(`a row has at most ${this.columns.length} cells`);
    const added = this.columns.map((column, at) => valuesOf(column, cells[at]));
    for (const [at, values] of added.entries()) for (const value of values) this.columns[at]!.values.push(value);
    this.rows++;
  }

  text(column: string, row: number): string {
    return String(this.cell(column, row)[0]);
  }

  number(column: string, row: number): number {
    return Number(this.cell(column, row)[0]);
  }

  /** A copy of a cell's numbers. */
  tensor(column: string, row: number): Tensor {
    return { shape: this.column(column).shape, data: Float64Array.from(this.cell(column, row), Number) };
  }

  /** Of the given rows, or of all. */
  view(rows: readonly number[] = countUp(this.rows)): TableView {
    return new TableView(this, rows);
  }

  private cell(name: string, row: number): (number | string)[] {
    const { shape, values } = this.column(name);
    const start = checkWhole(row, "the row", 0, this.rows - 1) * sizeOf(shape);
    return values.slice(start, start + sizeOf(shape));
  }
}

/** Some rows of a table in some order, without a copy of them. Each method gives a new view. */
export class TableView {
  readonly table: Table;
  readonly rows: readonly number[];

  constructor(table: Table, rows: readonly number[]) {
    this.table = table;
    this.rows = rows.map((row) => checkWhole(row, "a row of a view", 0, table.rowCount - 1));
  }

  filter(keeps: (row: number) => boolean): TableView {
    return this.table.view(this.rows.filter((row) => keeps(row)));
  }

  sortBy(column: string, { descending = false }: { descending?: boolean } = {}): TableView {
    const { shape, values } = this.table.column(column);
    const keyOf = (row: number): number | string => values[row * sizeOf(shape)]!;
    const compare = (a: number, b: number): number => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b));
    return this.table.view(this.rows.toSorted((a, b) => (descending ? compare(b, a) : compare(a, b))));
  }

  shuffle(random: Random): TableView {
    return this.table.view(random.shuffle([...this.rows]));
  }

  slice(start?: number, end?: number): TableView {
    return this.table.view(this.rows.slice(start, end));
  }
}
