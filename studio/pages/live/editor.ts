import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Span } from "./mode.ts";

/** Decorates spans with a class, until others are shown. They follow edits. */
export function spanMarker(className: string): { extension: Extension; show(view: EditorView, spans: Span[]): void } {
  const mark = Decoration.mark({ class: className });
  const replace = StateEffect.define<DecorationSet>();
  const extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  const show = (view: EditorView, spans: Span[]): void => {
    const ranges = spans.filter(({ from, to }) => from < to && to <= view.state.doc.length);
    const marks = ranges.map(({ from, to }) => mark.range(from, to));
    view.dispatch({ effects: replace.of(Decoration.set(marks, true)) });
  };
  return { extension, show };
}

const hue = (degrees: number): string => `oklch(var(--tint) ${degrees})`;

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: "var(--dim)", fontStyle: "italic" },
  { tag: tags.keyword, color: hue(300) },
  { tag: [tags.number, tags.bool, tags.null], color: hue(220) },
  { tag: [tags.string, tags.atom], color: hue(150) },
  { tag: tags.operator, color: hue(20) },
  { tag: [tags.typeName, tags.function(tags.variableName)], color: "var(--accent)" },
  { tag: tags.bracket, color: "var(--dim)" },
]);

const THEME = EditorView.theme({
  "&": { height: "100%", fontSize: "15px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "10px 0" },
  ".cm-gutters": { border: "none", padding: "0 6px", background: "var(--ground)", color: "var(--dim)" },
  ".cm-cursor": { borderLeft: "2px solid var(--accent)" },
  ".cm-selectionBackground": { background: "var(--selection) !important" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--hover)" },
  ".cm-tooltip": { border: "1px solid var(--line)", background: "var(--raised)", fontSize: "13px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent)", color: "var(--on-accent)" },
  ".cm-completionDetail": { marginLeft: "2em", opacity: "0.75" },
});

/** The studio's commands have Ctrl+Enter, so that it can be remapped. */
const KEYS = [...closeBracketsKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap];

export function createEditor(doc: string, label: string, extensions: Extension): EditorView {
  return new EditorView({
    doc,
    extensions: [
      [lineNumbers(), history(), drawSelection(), bracketMatching(), closeBrackets(), autocompletion({ icons: false })],
      [keymap.of(KEYS), syntaxHighlighting(COLOURS), THEME, EditorView.lineWrapping],
      EditorView.contentAttributes.of({ "aria-label": label, "data-home": "" }),
      extensions,
    ],
  });
}
