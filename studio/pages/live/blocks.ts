import type { EditorState } from "@codemirror/state";
import type { Span } from "./mode.ts";

/**
 * The selection, or else the block around the cursor. A block starts at a line that follows a blank one, unless it is
 * indented or closes something. So a mistake in one block never hides where the others are.
 */
export function blockAt({ doc, selection }: EditorState): Span {
  if (!selection.main.empty) return { from: selection.main.from, to: selection.main.to };
  const isBlank = (line: number): boolean => doc.line(line).text.trim() === "";
  const startsBlock = (line: number): boolean => isBlank(line - 1) && /^[^\s\]})]/.test(doc.line(line).text);
  let first = doc.lineAt(selection.main.head).number;
  let last = first;
  while (first > 1 && !startsBlock(first)) first--;
  while (last < doc.lines && !startsBlock(last + 1)) last++;
  while (last > first && isBlank(last)) last--;
  return { from: doc.line(first).from, to: doc.line(last).to };
}
