import type { Command } from "./process.ts";

/** By name, `@` included: a function of the process, or another command's name. */
export type CommandMap = Readonly<Record<string, Command | string>>;
/** Gives the command for a name, if it has one. */
export type CommandFinder = (name: string) => Command | string | undefined | null | false;

const MOST_ALIASES = 32;
/** `@execute` can make up names without end. */
const MOST_CACHED = 4096;

/** Commands by name. Later additions win. */
export class Dictionary {
  /** Those that maps gave. */
  readonly names: Set<string> = new Set();
  readonly #finders: CommandFinder[] = [];
  readonly #cache = new Map<string, Command>();

  add(commands: CommandMap | CommandFinder): void {
    this.#cache.clear();
    if (typeof commands === "function") {
      this.#finders.unshift(commands);
      return;
    }
    const map = new Map(Object.entries(commands));
    for (const [name, command] of map) {
      if (typeof command !== "function" && typeof command !== "string") {
        throw new TypeError(`the command ${name} must be a function or another command's name`);
      }
    }
    for (const name of map.keys()) this.names.add(name);
    this.#finders.unshift((name) => map.get(name));
  }

  find(name: string): Command | undefined {
    return this.#cache.get(name) ?? this.#search(name, 0);
  }

  #search(name: string, aliases: number): Command | undefined {
    for (const finder of this.#finders) {
      const found = finder(name);
      if (!found) continue;
      const command = typeof found !== "string" ? found : aliases < MOST_ALIASES && this.#search(found, aliases + 1);
      if (this.#cache.size > MOST_CACHED) this.#cache.clear();
      if (command) this.#cache.set(name, command);
      return command || undefined;
    }
    return undefined;
  }
}

/** Spreads keys such as `"@+ @add"` over their spellings. */
export function spellings(commands: Record<string, Command>): CommandMap {
  return Object.fromEntries(
    Object.entries(commands).flatMap(([names, command]) => names.split(" ").map((name) => [name, command])),
  );
}
