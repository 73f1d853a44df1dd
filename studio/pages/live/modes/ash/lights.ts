import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { spanMarker } from "../../editor.ts";
import type { Span } from "../../mode.ts";

const LIT_SECONDS = 0.11;

/** Keeps the places of running commands true through edits, and lights them when they are heard. */
export class Lights {
  readonly extension: Extension;
  /** The places of each evaluation that may still be running. */
  readonly tracked = new Set<Span[]>();
  readonly #marker = spanMarker("ash-sounding");
  readonly #now: () => number;
  /** When each place is due, in order. */
  readonly #due = new Map<Span, number[]>();
  #lit: Span[] = [];

  constructor(now: () => number) {
    this.#now = now;
    const follow = EditorView.updateListener.of(({ docChanged, changes }) => {
      for (const span of docChanged ? [...this.tracked].flat() : []) {
        span.from = changes.mapPos(span.from, 1);
        span.to = Math.max(span.from, changes.mapPos(span.to, -1));
      }
    });
    this.extension = [this.#marker.extension, follow];
  }

  /** `when` is on the audio context's clock. */
  light(view: EditorView, span: Span, when: number): void {
    if (this.#due.size === 0) requestAnimationFrame(() => this.#draw(view));
    // Nothing is drawn in a hidden tab, so what is past is dropped here too.
    const times = this.#stillDue(this.#due.get(span) ?? []);
    if (when - (times.at(-1) ?? -Infinity) > LIT_SECONDS / 4) times.push(when);
    this.#due.set(span, times);
  }

  #stillDue(times: number[]): number[] {
    const from = this.#now() - LIT_SECONDS;
    return times.filter((time) => time > from);
  }

  #draw(view: EditorView): void {
    const lit: Span[] = [];
    for (const [span, times] of this.#due) {
      const [next] = this.#stillDue(times);
      if (next === undefined) this.#due.delete(span);
      else if (next <= this.#now()) lit.push(span);
    }
    if (lit.length !== this.#lit.length || lit.some((span, index) => span !== this.#lit[index]))
      this.#marker.show(view, lit);
    this.#lit = lit;
    if (this.#due.size > 0) requestAnimationFrame(() => this.#draw(view));
  }
}
