import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatTable, parseTable, Random, schemaOfScales, Table } from "../../src/neural/index.ts";
import { loadTable, saveTable } from "../../src/node/neural/index.ts";
import { scratchFolder } from "../support/command.ts";
import { damaged } from "../support/damage.ts";

const CLEAN = "$Name\t%In[1:0]<1:2>\t%In[1:1]\t^On\t|Count\ncafé\t0.5\t1.5e-7\ttrue\t1200\nb c\t\t-2\tfalse\t3\n";
const HEADER = "$Name;%In[1:0]<1:2>;%In[1:1];^On;|Count";
const valuesOf = (table) => Object.fromEntries(table.columns.map(({ name, values }) => [name, values]));

describe("table files", () => {
  it("are read by their typed header", () => {
    const table = parseTable(CLEAN);
    expect(valuesOf(table)).toEqual({
      Name: ["café", "b c"],
      In: [0.5, Math.fround(1.5e-7), NaN, -2],
      On: [1, 0],
      Count: [1200, 3],
    });
    expect(formatTable(table)).toBe(CLEAN.replace("\t\t", "\tNaN\t"));
  });

  it.each([
    ["commas and CRLF", CLEAN.replaceAll("\t", ",").replaceAll("\n", "\r\n")],
    ["semicolons and decimal commas", `${HEADER}\ncafé;0,5;1,50E-07;TRUE;1.200\nb c;;-2;FALSE;3`],
    ["a hint, and all in quotes", `sep=;\n${HEADER}\n"café";"0.5";"1.5E-07";"1";"1,200"\n"b c";"";"-2";"0";"3"\n`],
    ["a title, and empty rows and columns", `Patterns\t\t\n\n${CLEAN.replaceAll("\n", "\t\t\n")}\t\t\t\n`],
    ["a row of group headings", `Details\tValues\t\t\t\n${CLEAN}`],
    ["a heading without its prefix", CLEAN.replace("$Name", "Name")],
    ["spaces around fields", CLEAN.replaceAll("\t", " , ")],
    [
      "spaces between fields",
      '$Name %In[1:0]<1:2> %In[1:1] ^On |Count\ncafé 50% 1.5e-7 1 1200.9\n"b c"  -Inf -2 0 3\n',
    ],
    ["marks", `_H:\t${CLEAN.replace("$Name", "Name").replace(/\n(?=.)/g, "\n_D:\t")}`],
    ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["Windows-1252", Buffer.from(CLEAN, "latin1")],
    ["a byte-order mark", `\ufeff${CLEAN}`],
  ])("are the same with %s", (_, content) => {
    const path = join(scratchFolder(), "table.CSV");
    writeFileSync(path, content);
    expect(loadTable(path)).toEqual(parseTable(CLEAN));
  });

  it("take their types from a plain header's values, or from a schema", () => {
    const table = parseTable("n,,word,x\n1,7,a,2\n2,8,3,0.5\n");
    expect(table.columns.map(({ name, type }) => `${name} ${type}`)).toEqual([
      "n int64",
      "col_1 int64",
      "word string",
      "x float64",
    ]);
    const bare = parseTable("1\t2\n3\t4\n", { schema: schemaOfScales(["Run", "Epoch"]) });
    expect(valuesOf(bare)).toEqual({ Run: [1, 3], Epoch: [2, 4] });
  });

  it.each([
    [CLEAN.replace("-2", "two"), 't: line 3, column "In": expected a number, not "two"'],
    [CLEAN.replace("\tfalse", ""), "t: line 3: expected 5 fields, not 4"],
    [CLEAN.replace("<1:2>", "<1:3>"), 't: line 1: column "In" needs 3 fields for its shape 3, but has 2'],
    [CLEAN.replace("<1:2>", ""), "has no shape"],
    [CLEAN.replace("b c", '"b c'), "t: line 3: a quote is never closed"],
    [CLEAN.replace("^On", "^Name"), 'line 1: two columns are named "Name"'],
    ["#x\t#y\n1,234\t1\n", 'line 2: "1,234" can be read two ways'],
    ["@Byte\n256\n", "from 0 to 255"],
    ["\n\n", "the file is empty"],
  ])("name the place of damage %#", (text, message) => {
    expect(() => parseTable(text, { source: "t" })).toThrow(message);
  });

  it("give a table or an error with a line, whatever the damage", () => {
    const property = fc.property(damaged(Buffer.from(CLEAN)), (bytes) => {
      try {
        parseTable(new TextDecoder().decode(bytes));
      } catch (error) {
        expect(error.message).toMatch(/^line \d|is empty/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("keep text from becoming a formula", () => {
    const path = join(scratchFolder(), "names.csv");
    const names = ["=1+1", "+x", "-x", "@SUM(A1)", " =x", "'=x", "a;=b"];
    saveTable(
      path,
      new Table(
        [{ name: "Name", type: "string" }],
        names.map((Name) => ({ Name })),
      ),
    );
    expect(readFileSync(path, "utf8")).toBe(`$Name\n'=1+1\n'+x\n'-x\n'@SUM(A1)\n' =x\n''=x\n"a;=b"\n`);
    expect(loadTable(path).column("Name").values).toEqual(names);
  });

  it("give back whatever was written", () => {
    const text = fc.oneof(fc.string({ unit: fc.constantFrom(..."a1 ,;\t\n\"'=-é") }), fc.constantFrom("_D:", "_H:"));
    const number = fc.float({ noDefaultInfinity: true }).map((value) => value + 0);
    const row = fc.record({ "A b": text, Grid: fc.array(number, { minLength: 2, maxLength: 2 }), Byte: fc.nat(255) });
    const schema = [
      { name: "A b", type: "string" },
      { name: "Grid", type: "float32", shape: [2, 1] },
      { name: "Byte", type: "uint8" },
    ];
    const property = fc.property(fc.array(row), fc.constantFrom("\t", ",", ";", " "), (rows, delimiter) => {
      const table = new Table(schema, rows);
      expect(parseTable(formatTable(table, { delimiter }))).toEqual(table);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("tables", () => {
  it("have views that pick and order rows", () => {
    const table = parseTable("n\n3\n1\n2\n4\n");
    const view = table
      .view()
      .filter((row) => row > 0)
      .sortBy("n", { descending: true });
    expect([view.rows, view.slice(1).rows, view.shuffle(new Random(1)).rows.toSorted()]).toEqual([
      [3, 2, 1],
      [2, 1],
      [1, 2, 3],
    ]);
    expect(formatTable(view)).toBe("|n\n4\n2\n1\n");
    expect(() => table.view([4])).toThrow("from 0 to 3, not 4");
  });

  it("refuse a row that does not fit, whole", () => {
    const table = parseTable(CLEAN);
    expect(() => table.addRow({ Name: "c", In: [1] })).toThrow('column "In" takes 2 values');
    expect(() => table.addRow({ Nam: "c" })).toThrow('no column "Nam"');
    expect(table).toEqual(parseTable(CLEAN));
  });
});
