export interface TextRow {
  /** Where it starts, counting from 1. */
  line: number;
  fields: string[];
}

/** A spreadsheet would run these as formulas. An apostrophe before them keeps them text. */
const FORMULA = /^'*\s*[=+\-@]|^'*[\t\r]/;

export const guardText = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);
export const unguardText = (text: string): string => (text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text);

export function quoteField(text: string): string {
  return /[",;\t\n\r]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Tab, semicolon, comma or space: the first that stands between the fields of the first lines. */
export function detectDelimiter(text: string): string {
  const lines = text
    .trimStart()
    .replace(/"[^"]*"/g, "_")
    .split("\n", 4);
  const bare = lines.map((line) => line.replace(/\[\d+:[\d,]*\]|<\d+:[\d,]*>/g, "")).filter((line) => line.trim());
  const among = (line = ""): string | undefined => ["\t", ";", ","].find((mark) => line.includes(mark));
  const isTyped = /^(_H:|[$&%#|@^])/.test(bare[0] ?? "");
  // A first line with no delimiter is a title, or the heading of the only column.
  const delimiter = among(bare[0]) ?? (isTyped ? undefined : among(bare[1]));
  const counts = new Set(bare.map((line) => line.trim().split(/ +/).length));
  return delimiter ?? (counts.size === 1 && !counts.has(1) ? " " : "\t");
}

/** The end of the quoted field that opens at `start`, just after its closing quote. */
function closingQuote(text: string, start: number, line: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 2)) {
    if (text[at + 1] !== '"') return at + 1;
  }
  throw new SyntaxError(`line ${line}: a quote is never closed`);
}

/** The rows of CSV text whose lines end in "\n", without the blank ones. Spaces around a field do not count. */
export function splitRows(text: string, delimiter: string): TextRow[] {
  const rows: TextRow[] = [];
  let [at, line] = [0, 1];
  const skipSpaces = (): void => {
    while (text[at] === " " || text[at] === "\xa0") at++;
  };
  const atEnd = (): boolean => at >= text.length || text[at] === "\n";
  while (at < text.length) {
    const row: TextRow = { line, fields: [] };
    let isBlank = true;
    do {
      skipSpaces();
      const start = at;
      if (text[at] === '"') {
        at = closingQuote(text, start, line);
        const field = text.slice(start + 1, at - 1).replaceAll('""', '"');
        row.fields.push(field);
        line += field.split("\n").length - 1;
        if (delimiter !== " ") skipSpaces();
        if (!atEnd() && text[at] !== delimiter) throw new SyntaxError(`line ${line}: text follows a closing quote`);
      } else {
        while (!atEnd() && text[at] !== delimiter) at++;
        row.fields.push(text.slice(start, at).trim());
      }
      isBlank &&= row.fields.at(-1) === "";
    } while (text[at++] === delimiter);
    line++;
    if (!isBlank) rows.push(row);
  }
  return rows;
}
