import { clearLine, createInterface, cursorTo, type Interface } from "node:readline";
import { HISTORY_LINES, loadHistory, remember } from "./history.ts";
import type { Screen, Session } from "./session.ts";

/** The prompt of a session, with history and completion. What is printed meanwhile appears above it. */
export class Terminal implements Screen {
  readonly lines: Interface;
  readonly #session: Session;
  #isPrompting = false;
  #isMidLine = false;
  #isClosed = false;

  constructor(session: Session) {
    this.#session = session;
    this.lines = createInterface({
      input: process.stdin,
      output: process.stdout,
      history: loadHistory(),
      historySize: HISTORY_LINES,
      completer: (line: string) => this.#complete(line),
    });
    this.lines.on("line", (line) => {
      this.#isPrompting = false;
      remember(line);
    });
    this.lines.on("SIGINT", () => this.#interrupt());
    this.lines.on("close", () => {
      if (this.#isPrompting) process.stdout.write("\n");
      this.#isPrompting = false;
      this.#isClosed = true;
    });
  }

  prompt(): void {
    this.#endLine();
    if (this.#isClosed) return;
    this.#isPrompting = true;
    this.lines.setPrompt(this.#session.forth.isDefining ? "… " : "> ");
    this.lines.prompt(true);
  }

  print(text: string): void {
    this.#abovePrompt(() => {
      process.stdout.write(text);
      this.#isMidLine = !text.endsWith("\n");
    });
  }

  say(message: string): void {
    this.#abovePrompt(() => {
      this.#endLine();
      process.stderr.write(`${message}\n`);
    });
  }

  #abovePrompt(write: () => void): void {
    if (this.#isPrompting) {
      cursorTo(process.stdout, 0);
      clearLine(process.stdout, 0);
    }
    write();
    if (this.#isPrompting) this.prompt();
  }

  #endLine(): void {
    if (this.#isMidLine) process.stdout.write("\n");
    this.#isMidLine = false;
  }

  #complete(line: string): [string[], string] {
    const start = line.slice(line.search(/\S*$/));
    return [this.#session.forth.words.filter((name) => name.startsWith(start)).sort(), start];
  }

  #interrupt(): void {
    const { forth, isRunning } = this.#session;
    if (isRunning || !(this.lines.line || forth.isDefining)) {
      this.#session.interrupt();
      return;
    }
    forth.cancelDefinition();
    this.lines.write(null, { ctrl: true, name: "e" });
    this.lines.write(null, { ctrl: true, name: "u" });
    this.prompt();
  }
}
