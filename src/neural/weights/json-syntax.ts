import { quote } from "../errors.ts";

/** Where `text` stops being JSON, and what should have come there. Engines word this differently, or not at all. */
function findFault(text: string): [offset: number, expected: string] {
  const token = /[ \t\n]*(?:([{}[\]:,])|("(?:[^"\\\n\t]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")|([\w.+-]+))?/y;
  const scalar = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
  const open: string[] = [];
  let expected: "a value" | "a key" | '":"' | "more" = "a value";
  let mayClose = false;
  for (;;) {
    const [, mark, string, word] = token.exec(text)!;
    const offset = token.lastIndex - (mark ?? string ?? word ?? "").length;
    const closer = open.at(-1);
    const closes = mark !== undefined && mark === closer && (mayClose || expected === "more");
    mayClose = false;
    if (closes) {
      open.pop();
      expected = "more";
    } else if (expected === "more") {
      if (mark !== "," || !closer) return [offset, closer ? `"," or "${closer}"` : "the end of the file"];
      expected = closer === "}" ? "a key" : "a value";
    } else if (expected === "a key" && string) expected = '":"';
    else if (expected === '":"' && mark === ":") expected = "a value";
    else if (expected === "a value" && (mark === "{" || mark === "[")) {
      open.push(mark === "{" ? "}" : "]");
      expected = mark === "{" ? "a key" : "a value";
      mayClose = true;
    } else if (expected === "a value" && (string || scalar.test(word ?? ""))) expected = "more";
    else return [offset, expected];
  }
}

/** `JSON.parse`, with the line and column of a fault. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const [offset, expected] = findFault(text);
    const lines = text.slice(0, offset).split("\n");
    const found = /^\S{1,20}/.exec(text.slice(offset, offset + 20))?.[0];
    const problem = offset >= text.length ? "the file is cut short" : `expected ${expected}, not ${quote(found ?? "")}`;
    throw new SyntaxError(`line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${problem}`);
  }
}
