import { createInterface } from "node:readline";
import type { DeviceFlags } from "../play/listen.ts";
import type { Session } from "./session.ts";
import type { Terminal } from "./terminal.ts";

export interface ReplFlags extends DeviceFlags {
  seconds?: number;
}

/** Interprets standard input line by line, and plays `update` meanwhile where that is wanted. */
export class Repl {
  readonly #session: Session;
  readonly #flags: ReplFlags;
  #terminal: Terminal | undefined;
  #playing: Promise<void> | undefined;
  #linesRead = 0;
  /** Nobody can type any more, so a mistake in the sound is final. */
  #isUnattended = false;

  constructor(session: Session, flags: ReplFlags) {
    this.#session = session;
    this.#flags = flags;
  }

  /** In a terminal the sound starts as soon as there is an `update`. In a pipe it takes a file or `--seconds`. */
  async run(isTerminal: boolean, hasFile: boolean): Promise<void> {
    const session = this.#session;
    const isTimed = this.#flags.seconds !== undefined;
    if (isTerminal) await this.#openTerminal();
    await this.#readLines(isTerminal || hasFile || isTimed);
    if (!session.ended.aborted) await session.enter("");
    // Input that is empty from the start, as that of a program in the background is, is no request to stop.
    this.#isUnattended = !isTerminal && (isTimed || (this.#linesRead === 0 && session.mistakes === 0));
    if (!this.#isUnattended) session.end();
    await this.#playing;
  }

  async #openTerminal(): Promise<void> {
    this.#terminal = new (await import("./terminal.ts")).Terminal(this.#session);
    this.#session.screen = this.#terminal;
    if (this.#flags.quiet) return;
    this.#terminal.say(
      "Timbrel Forth. Define update ( time -- buffer ) to hear it. Tab completes, Ctrl-C interrupts, Ctrl-D leaves.",
    );
  }

  async #readLines(plays: boolean): Promise<void> {
    const session = this.#session;
    const lines = this.#terminal?.lines ?? createInterface({ input: process.stdin, crlfDelay: Infinity });
    session.ended.addEventListener("abort", () => lines.close());
    const awaitLine = (): void => {
      if (plays && !this.#playing && session.hasUpdate) this.#playing = this.#play();
      this.#terminal?.prompt();
    };
    awaitLine();
    for await (const text of lines) {
      await session.enter(text, { line: ++this.#linesRead, partial: true });
      if (session.ended.aborted) break;
      awaitLine();
    }
    process.stdin.destroy();
  }

  async #play(): Promise<void> {
    const session = this.#session;
    try {
      const { playSession } = await import("./player.ts");
      await playSession(session, this.#flags, () => this.#isUnattended && session.end());
    } catch (error) {
      session.report(error as Error);
      // Without speakers a terminal is still a Forth.
      if (this.#terminal) return;
    }
    session.end();
  }
}
