import { dirname, resolve } from "node:path";
import type { TraceEvent } from "../../live/language/options.ts";
import { seededRandom } from "../../live/language/random.ts";
import { Performer } from "../../live/sound/performer.ts";
import { parseProgram } from "../../live/text/parse.ts";
import { loadSampleBank } from "../../node/sample-bank.ts";
import { readSongBytes } from "../../node/song-files.ts";
import { readPatch } from "../../song/read.ts";
import type { LiveFlags } from "./options.ts";

/** A mistake in a loop comes round on every pass, and a few tell it all. */
const MOST_MESSAGES = 20;

/** A program's file and the performer that plays it. */
export class Session {
  readonly path: string;
  readonly performer: Performer;
  /** The instrument files that the program has named. */
  readonly files: Set<string> = new Set();
  readonly #said = new Set<string>();

  constructor(path: string, { bpm, seed, samples, quiet }: LiveFlags, trace?: (event: TraceEvent) => void) {
    this.path = path;
    this.performer = new Performer({
      bpm,
      trace,
      random: seed === undefined ? undefined : seededRandom(seed),
      samples: samples === undefined ? undefined : loadSampleBank(samples),
      log: (...args) => trace || quiet || console.error(...args),
      onError: ({ message }) => this.#warn(message),
      onWarning: (message) => this.#warn(message),
      findPatch: (name) => {
        if (!/[./\\]/.test(name)) return undefined;
        const file = resolve(dirname(path), name);
        this.files.add(file);
        return readPatch(readSongBytes(file), { name });
      },
    });
  }

  /** @throws ProgramError, or SongError if the file cannot be read. */
  read(): unknown[] {
    this.#said.clear();
    const name = this.path === "-" ? "standard input" : this.path;
    return parseProgram(readSongBytes(this.path), { name, vm: this.performer });
  }

  #warn(message: string): void {
    const key = message.replace(/proc-\d+ /, "").replace(/\[.*\]/, "");
    if (this.#said.has(key) || this.#said.size > MOST_MESSAGES) return;
    this.#said.add(key);
    console.error(`warning: ${this.#said.size > MOST_MESSAGES ? "further mistakes are not shown" : message}`);
  }
}
