import { Fault, type Place } from "./errors.ts";
import { LONGEST_TOKEN } from "./limits.ts";

/** The text that is being interpreted. */
export class Input {
  /** Of the last token read. */
  place: Place;
  readonly #text: string;
  readonly #token = /\S+/g;
  #position = 0;
  #nextLineBreak: number;

  constructor(text: string, start: Place) {
    this.#text = text.replace(/\r{1,2}\n|\r/g, "\n");
    this.place = start;
    this.#nextLineBreak = this.#find("\n", 0);
  }

  /** The next token, or `undefined` at the end. */
  token(): string | undefined {
    const token = this.#anyToken();
    if (token === undefined || token.length <= LONGEST_TOKEN) return token;
    throw new Fault("token too long", `${token.slice(0, 20)}… has over ${LONGEST_TOKEN} characters`);
  }

  skipLine(): void {
    this.#position = this.#find("\n", this.#position);
  }

  skipComment(): void {
    const start = this.place;
    for (let token = this.#anyToken(); token !== ")"; token = this.#anyToken()) {
      if (token === undefined) throw new Fault("unterminated comment", "it needs a ) with a space before it", start);
    }
  }

  /** Up to the next quotation mark, without the blanks at its start. */
  string(): string {
    const end = this.#text.indexOf('"', this.#position);
    if (end < 0) throw new Fault("unterminated string", 'it needs a closing "');
    const text = this.#text.slice(this.#position + 1, end).replace(/^[ \t]+/, "");
    this.#position = end + 1;
    return text;
  }

  #anyToken(): string | undefined {
    this.#token.lastIndex = this.#position;
    const match = this.#token.exec(this.#text);
    this.#position = match ? this.#token.lastIndex : this.#text.length;
    if (!match) return undefined;
    let { line } = this.place;
    for (; this.#nextLineBreak < match.index; line++) this.#nextLineBreak = this.#find("\n", this.#nextLineBreak + 1);
    if (line !== this.place.line) this.place = { source: this.place.source, line };
    return match[0];
  }

  #find(character: string, from: number): number {
    const index = this.#text.indexOf(character, from);
    return index < 0 ? this.#text.length : index;
  }
}
