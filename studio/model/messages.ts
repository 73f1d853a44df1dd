import { messageOf } from "./basics.ts";
import { Value } from "./value.ts";

export interface MessageAction {
  title: string;
  run(): unknown;
}

export interface Message {
  kind: "info" | "error";
  text: string;
  action?: MessageAction | undefined;
}

const MOST_SHOWN = 3;

/** What the studio has to tell. Errors stay until dismissed. */
export class Messages {
  readonly shown = new Value<readonly Message[]>([]);

  info(text: string, action?: MessageAction): void {
    this.#show({ kind: "info", text, action });
  }

  /** Takes a text, or whatever was thrown. */
  error(cause: unknown, action?: MessageAction): void {
    this.#show({ kind: "error", text: messageOf(cause), action });
  }

  dismiss(message: Message): void {
    this.shown.set(this.shown.get().filter((each) => each !== message));
  }

  #show(message: Message): void {
    const others = this.shown.get().filter(({ text }) => text !== message.text);
    this.shown.set([...others, message].slice(-MOST_SHOWN));
  }
}
