// A language of the Live page is a folder `modes/ID/` whose `mode.ts` has a `Mode` as its default export. The page finds
// it at build time, and gives it an editor, stored text, examples, links, keys and a list of messages.

import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { ComponentType } from "preact";
import type { Studio } from "../../studio.ts";

/** It is part of the first download, so it imports only types. */
export interface Mode {
  title: string;
  /** Its place among the languages. The lowest is shown first. */
  order: number;
  /** The names of dropped files that it opens. */
  files?: RegExp;
  load(): Promise<{ default: Language }>;
}

export interface Language {
  /** The first is what a new user sees. */
  examples: readonly Example[];
  /** Called once, when the language is first shown. */
  start(host: Host): Session;
}

export interface Example {
  title: string;
  text: string;
}

/** Offsets in the editor's text. */
export interface Span {
  from: number;
  to: number;
}

export interface Host {
  /** Connect sound to `studio.audio.output`. */
  studio: Studio;
  /** Adds a line to the messages. An error with a `place` is underlined there. */
  say(text: string, kind?: "output" | "error", place?: Span): void;
}

export interface Session {
  /** Highlighting, completion and the like. The page colours the standard tags of `@lezer/highlight`. */
  extensions: Extension;
  /**
   * Runs a block or the selection, or without `block` the whole text. What it throws becomes a message, and is
   * underlined if it has a `place` that is a `Span`.
   */
  evaluate(view: EditorView, block?: Span): void | Promise<void>;
  /** Silences the language. The studio's panic calls it too. */
  stop(): void;
  /** Shown beside the editor while the language is. */
  Panel?: ComponentType<{ view: EditorView }>;
}
