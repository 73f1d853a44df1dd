import { ForthError } from "../../forth/errors.ts";
import { Forth, type RunOptions } from "../../forth/forth.ts";
import { synthWords } from "../../forth/synth/synth-words.ts";

/** Where a session's text goes. A terminal has to keep its prompt out of the way. */
export interface Screen {
  print(text: string): void;
  /** A message of one line, for standard error. */
  say(message: string): void;
}

/** What the word `bye` throws. */
export class Bye extends Error {
  override readonly message = "the program ended with bye";
}

export const plainScreen = (output: NodeJS.WriteStream): Screen => ({
  print: (text) => void output.write(text),
  say: (message) => void process.stderr.write(`${message}\n`),
});

/** A machine with the synth words, whose mistakes are reported rather than thrown. */
export class Session {
  readonly forth: Forth;
  screen: Screen;
  mistakes = 0;
  readonly #ending = new AbortController();
  #running: AbortController | undefined;
  /** Printed text is gathered, as a write for each number would be slow. */
  #printed = "";

  constructor(screen: Screen) {
    this.screen = screen;
    const bye = (): never => {
      throw new Bye();
    };
    this.forth = new Forth({ addOns: [synthWords], words: { bye }, print: (text) => this.#gather(text) });
  }

  /** Aborts when the session is over. */
  get ended(): AbortSignal {
    return this.#ending.signal;
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  get hasUpdate(): boolean {
    return this.forth.words.includes("update");
  }

  async enter(text: string, options: RunOptions = {}): Promise<void> {
    this.#running = new AbortController();
    try {
      await this.forth.evaluate(text, { ...options, signal: this.#running.signal });
    } catch (error) {
      if (error instanceof Bye) this.end();
      else if (!(error instanceof ForthError)) throw error;
      else if (!this.ended.aborted) this.report(error);
    } finally {
      this.flush();
      this.#running = undefined;
    }
  }

  report(error: Error): void {
    this.mistakes++;
    this.flush();
    this.screen.say(`error: ${error.message}`);
  }

  /** What Ctrl-C does: it stops the text that is running, or else ends the session. */
  interrupt(): void {
    if (this.#running) this.#running.abort();
    else this.end();
  }

  end(): void {
    this.#ending.abort();
    this.#running?.abort();
  }

  flush(): void {
    const text = this.#printed;
    this.#printed = "";
    if (text) this.screen.print(text);
  }

  #gather(text: string): void {
    if (!this.#printed) setImmediate(() => this.flush());
    this.#printed += text;
  }
}
