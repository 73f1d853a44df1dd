/** The kinds of mistake that a program can make. */
export type ForthErrorKind =
  | "unknown word"
  | "DS underflow"
  | "DS overflow"
  | "RS underflow"
  | "RS overflow"
  | "out of memory"
  | "token too long"
  | "unterminated string"
  | "unterminated comment"
  | "unterminated definition"
  | "division by zero"
  | "bad address"
  | "wrong type"
  | "missing name"
  | "misplaced word"
  | "bad update"
  | "too many steps"
  | "interrupted";

/** A line of a program. */
export interface Place {
  /** The name of its file, if it has one. */
  readonly source: string | undefined;
  readonly line: number;
}

/** A mistake on its way out of a word, which does not know where in the text it is. */
export class Fault extends Error {
  readonly kind: ForthErrorKind;
  readonly detail: string | undefined;
  /** The built-in word that was running. */
  word: string | undefined;
  /** Where it began, if that is not where it was found. */
  place: Place | undefined;

  constructor(kind: ForthErrorKind, detail?: string, place?: Place) {
    super(kind);
    this.kind = kind;
    this.detail = detail;
    this.place = place;
  }
}

/** A mistake in a Forth program. The machine stays usable. */
export class ForthError extends Error {
  override readonly name = "ForthError";
  readonly kind: ForthErrorKind;
  readonly source: string | undefined;
  readonly line: number | undefined;
  /** The message without the place. */
  readonly reason: string;

  /** @internal */
  constructor({ kind, word, detail, place: start }: Fault, found: Place | undefined) {
    const place = start ?? found;
    const culprit = word && !kind.startsWith("unterminated") ? ` in ${word}` : "";
    const reason = `${kind}${culprit}${detail ? `: ${detail}` : ""}`;
    super([place?.source, place && `line ${place.line}`, reason].filter(Boolean).join(": "));
    this.kind = kind;
    this.source = place?.source;
    this.line = place?.line;
    this.reason = reason;
  }
}
