import { isolateHistory } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";
import { messageOf } from "../../model/basics.ts";
import { Value } from "../../model/value.ts";
import type { Studio } from "../../studio.ts";
import { blockAt } from "./blocks.ts";
import { createEditor, spanMarker } from "./editor.ts";
import type { Language, Session, Span } from "./mode.ts";

export interface Line {
  text: string;
  kind: "output" | "error";
  /** How often it came in a row. */
  count: number;
}

const MOST_LINES = 100;
const MOST_DRAFTS = 10;
const FLASH_MS = 250;

/** One language's editor, session and messages. It lasts as long as the page, so it plays on while another is shown. */
export class Desk {
  readonly language: Language;
  readonly session: Session;
  readonly view: EditorView;
  readonly lines = new Value<readonly Line[]>([]);
  /** The user's own texts that an example or a link took the place of, the latest first. */
  readonly drafts: Value<string[]>;
  readonly #fault = spanMarker("live-fault");
  readonly #flash = spanMarker("live-evaluated");
  #unshown: Line[] = [];
  #faultPlace: Span | undefined;

  constructor(studio: Studio, id: string, language: Language) {
    const { store } = studio;
    this.language = language;
    this.drafts = store.value<string[]>(`live.${id}.drafts`, 1, []);
    this.session = language.start({ studio, say: (text, kind, place) => this.#say(text, kind, place) });
    const keep = EditorView.updateListener.of(({ docChanged }) => {
      if (!docChanged || store.write(`live.${id}.text`, 1, this.text)) return;
      studio.messages.error("The browser has no room to keep this program. Copy it somewhere safe.");
    });
    const text = store.read<string>(`live.${id}.text`, 1) ?? language.examples[0]?.text ?? "";
    this.view = createEditor(text, "Program", [
      this.session.extensions,
      this.#fault.extension,
      this.#flash.extension,
      keep,
    ]);
    studio.transport.onPanic(() => this.session.stop());
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Shows another text, and runs nothing. */
  open(text: string): void {
    const old = this.text;
    if (old.trim() && old !== text && !this.language.examples.some((example) => example.text === old)) {
      this.drafts.set([...new Set([old, ...this.drafts.get()])].slice(0, MOST_DRAFTS));
    }
    const changes = { from: 0, to: old.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, annotations: isolateHistory.of("full") });
    this.#fault.show(this.view, []);
    this.view.focus();
  }

  async evaluate(scope: "block" | "all"): Promise<void> {
    const { view } = this;
    const block = scope === "block" ? blockAt(view.state) : undefined;
    this.#fault.show(view, []);
    this.#unshown = [];
    this.#faultPlace = undefined;
    this.lines.set(this.lines.get().filter(({ kind }) => kind !== "error"));
    try {
      await this.session.evaluate(view, block);
      this.#flash.show(view, [block ?? { from: 0, to: view.state.doc.length }]);
      setTimeout(() => this.#flash.show(view, []), FLASH_MS);
    } catch (error) {
      this.#say(messageOf(error), "error", (error as { place?: Span } | undefined)?.place);
    }
  }

  /** A loop can say thousands of things a second, so they are shown in batches. */
  #say(text: string, kind: Line["kind"] = "output", place?: Span): void {
    if (this.#unshown.length === 0) setTimeout(() => this.#show(), 30);
    this.#unshown.push({ text, kind, count: 1 });
    this.#faultPlace = place ?? this.#faultPlace;
  }

  #show(): void {
    const lines = [...this.lines.get()];
    for (const line of this.#unshown.splice(0)) {
      const last = lines.at(-1);
      if (last?.text === line.text) lines[lines.length - 1] = { ...last, count: last.count + 1 };
      else lines.push(line);
    }
    this.lines.set(lines.slice(-MOST_LINES));
    if (this.#faultPlace) this.#fault.show(this.view, [this.#faultPlace]);
    this.#faultPlace = undefined;
  }
}
