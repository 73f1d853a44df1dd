import { Refusal } from "./basics.ts";
import type { Messages } from "./messages.ts";
import { Value } from "./value.ts";

export interface Command {
  /** Such as `score.transpose-up`. Remapped keys are stored under it, so it never changes. */
  id: string;
  title: string;
  /** Such as `Ctrl+Shift+Z`, `Alt+Up` or `F5`, with modifiers in the order Ctrl, Alt, Shift. ⌘ counts as Ctrl. */
  keys?: readonly string[];
  /** Its keys work only while the focus is inside an element with this word in `data-scope`. A page's id is one. */
  scope?: string;
  /** Its keys work in text fields too. */
  whileTyping?: boolean;
  run(): unknown;
}

export type KeyPress = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

/** The name that commands know a key by, or undefined for a modifier alone. */
export function keyName(event: KeyPress): string | undefined {
  if (["Control", "Shift", "Alt", "AltGraph", "Meta"].includes(event.key)) return undefined;
  const [, letter, digit] = /^(?:Key(.)|Digit(.))$/.exec(event.code) ?? [];
  // A Latin letter goes by its cap. Otherwise the place decides, as Alt or a Cyrillic layout changes the character.
  const isPlain = /^[!-~]$/.test(event.key);
  const typed = digit ?? (isPlain ? event.key : (letter ?? event.key));
  const key = typed === " " ? "Space" : typed.length === 1 ? typed.toUpperCase() : typed.replace(/^Arrow/, "");
  const isSymbol = /^[^\w]$/.test(key);
  const modifiers = [
    (event.ctrlKey || event.metaKey) && "Ctrl",
    event.altKey && "Alt",
    event.shiftKey && !isSymbol && "Shift",
  ];
  return [...modifiers.filter(Boolean), key].join("+");
}

/** It plays and stops whatever has been remapped. */
export const FIXED_KEY = "Space";

export type Keymap = Record<string, readonly string[]>;

/** Everything that the studio can be told to do. Menus, buttons, keys and the list of commands all come here. */
export class Commands {
  readonly all = new Value<readonly Command[]>([]);
  /** The user's keys, by command. */
  readonly keymap: Value<Keymap>;
  readonly #messages: Messages;

  constructor(messages: Messages, keymap = new Value<Keymap>({})) {
    this.#messages = messages;
    this.keymap = keymap;
  }

  /** Returns the function that removes them again. */
  add(commands: readonly Command[]): () => void {
    this.all.set([...this.all.get(), ...commands]);
    return () => this.all.set(this.all.get().filter((command) => !commands.includes(command)));
  }

  get(id: string): Command {
    const command = this.all.get().find((each) => each.id === id);
    if (!command) throw new RangeError(`there is no command ${id}`);
    return command;
  }

  run(id: string): void {
    this.attempt(() => this.get(id).run());
  }

  /** Runs an action, and shows a refusal, or the failure of its promise, as a message. */
  attempt(action: () => unknown): void {
    try {
      const result = action();
      if (result instanceof Promise) result.catch((error) => this.#messages.error(error));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#messages.info(error.message);
    }
  }

  keysOf(command: Command): readonly string[] {
    return this.keymap.get()[command.id] ?? command.keys ?? [];
  }

  /** The command for a key. `scopes` are those around the focus, and the innermost wins. */
  find(key: string, scopes: readonly string[]): Command | undefined {
    const bound = this.all.get().filter((command) => this.keysOf(command).includes(key));
    for (const scope of [...scopes, undefined]) {
      const command = bound.find((each) => each.scope === scope);
      if (command) return command;
    }
    return undefined;
  }

  /** Gives a command one key, or none. Returns the commands that lost the key to it. */
  remap(id: string, key: string | undefined): Command[] {
    const command = this.get(id);
    if (key === FIXED_KEY) throw new Refusal("Space always plays and stops.");
    const clashes = (other: Command): boolean => !command.scope || other.scope === command.scope;
    const losers = this.all
      .get()
      .filter((other) => other !== command && clashes(other) && this.keysOf(other).includes(key!));
    const keymap = { ...this.keymap.get() };
    for (const loser of losers) keymap[loser.id] = this.keysOf(loser).filter((each) => each !== key);
    keymap[id] = [...this.keysOf(command).filter((each) => each === FIXED_KEY), ...(key ? [key] : [])];
    this.keymap.set(keymap);
    return losers;
  }
}

type Row = [id: string, title: string, keys: string[], run: () => unknown];

/** Commands from a table. */
export const scoped = (scope: string | undefined, rows: Row[]): Command[] =>
  rows.map(([id, title, keys, run]) => ({ id, title, keys, run, scope }));
