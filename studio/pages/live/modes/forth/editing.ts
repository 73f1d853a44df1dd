import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

const KEYWORDS = new Set("; if else then begin until again while repeat ret tail-recur immediate!".split(" "));
const DEFINERS = new Set([":", "var>", "val>", "set>"]);
const NUMBER = /^([+-]?\d+|0x[\da-fA-F]+|-?[\d.]+([eE][+-]?\d+)?f)$/;
const NOTE = /^[A-G]#?[0-7]$/;

interface Reading {
  inside: "code" | "comment" | "string";
  expectsName: boolean;
}

function styleOfWord(word: string, state: Reading): string | null {
  const isName = state.expectsName;
  state.expectsName = !isName && DEFINERS.has(word);
  if (isName) return "typeName";
  if (state.expectsName || KEYWORDS.has(word)) return "keyword";
  if (word === "(" || word === '"') {
    state.inside = word === "(" ? "comment" : "string";
    return state.inside;
  }
  return NUMBER.test(word) ? "number" : NOTE.test(word) ? "atom" : null;
}

function token(stream: StringStream, state: Reading): string | null {
  if (state.inside === "string") {
    if (stream.match(/^[^"]*"/)) state.inside = "code";
    else stream.skipToEnd();
    return "string";
  }
  if (stream.eatSpace()) return null;
  stream.match(/^\S+/);
  const word = stream.current();
  if (state.inside === "comment") {
    if (word === ")") state.inside = "code";
    return "comment";
  }
  if (word !== "\\" || state.expectsName) return styleOfWord(word, state);
  stream.skipToEnd();
  return "comment";
}

/** Colours, and completion from the machine's words. */
export function editingHelp(words: () => readonly string[]): Extension {
  const autocomplete = (context: CompletionContext): CompletionResult | null => {
    const typed = context.matchBefore(/\S+/);
    // Enter after a finished word must start a new line, not pick a longer word.
    if (!typed || (!context.explicit && (typed.text.length < 3 || words().includes(typed.text)))) return null;
    const options = words().filter((word) => word.startsWith(typed.text));
    return { from: typed.from, options: options.map((label) => ({ label })) };
  };
  return StreamLanguage.define<Reading>({
    startState: () => ({ inside: "code", expectsName: false }),
    token,
    // Brackets and quotation marks are words here, and need spaces that closing them would leave out.
    languageData: { autocomplete, commentTokens: { line: "\\" }, closeBrackets: { brackets: [] } },
  });
}
