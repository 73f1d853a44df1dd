import type { EditorState } from "./editor.ts";
import type { Store } from "./storage.ts";

const VERSION = 1;
const KEPT = 24;

/** The file that the server was started with, as it was last read or written. */
export interface FileStamp {
  id: string;
  /** Absent for work that is not from that file. */
  version: string | undefined;
}

export interface Draft extends EditorState {
  /** In milliseconds since 1970. */
  time: number;
  /** Whether the song is just as it was opened or saved. */
  saved: boolean;
  file?: FileStamp | undefined;
  /** The drafts that this one was taken over from, each as its key and time. */
  replaces?: string[] | undefined;
}

export type StoredDraft = Draft & { key: string };

const stampOf = ({ key, time }: StoredDraft): string => `${key} ${time}`;

const isDraft = (draft: Draft | undefined): draft is Draft =>
  Array.isArray(draft?.song?.patch) && Array.isArray(draft.song.score?.tracks) && typeof draft.work?.name === "string";

/** Work kept in the browser. A tab writes only under its own id, so tabs cannot overwrite each other. */
export class Drafts {
  readonly #store: Store;
  readonly #tab: string;
  /** By the id of a piece of work. */
  readonly #replaces = new Map<string, string[]>();
  #time = 0;

  constructor(store: Store, tab: string) {
    this.#store = store;
    this.#tab = tab;
  }

  /** The newest first, without those that live on in another. */
  list(): StoredDraft[] {
    const all = this.#all();
    const replaced = new Set(all.flatMap(({ replaces = [] }) => replaces));
    return all.filter((draft) => !replaced.has(stampOf(draft)));
  }

  /** What this tab had open before it was reloaded. */
  own(): StoredDraft | undefined {
    return this.#all().find(({ key }) => this.#isOwn(key));
  }

  /** Notes that the work with this id carries on from a draft. */
  takeOver(draft: StoredDraft, workId: string): void {
    this.#replaces.set(workId, [...(draft.replaces ?? []), stampOf(draft)].slice(-KEPT));
  }

  /** Returns false if there is no room, even without the drafts that hold nothing unsaved. */
  write(draft: Omit<Draft, "time" | "replaces">): boolean {
    this.#time = Math.max(Date.now(), this.#time + 1);
    const data: Draft = { ...draft, time: this.#time, replaces: this.#replaces.get(draft.work.id) };
    const write = (): boolean => this.#store.write(`draft.${this.#tab}.${draft.work.id}`, VERSION, data);
    if (write()) return true;
    this.prune(0);
    return write();
  }

  /** Removes the drafts that hold nothing unsaved, but for those among the newest. */
  prune(kept = KEPT): void {
    const needed = new Set(this.list().flatMap(({ key, saved }) => (saved ? [] : [key])));
    for (const { key } of this.#all().slice(kept)) if (!needed.has(key)) this.#store.remove(key, VERSION);
  }

  remove(draft: StoredDraft): void {
    const gone = this.#all().filter((each) => each.key === draft.key || draft.replaces?.includes(stampOf(each)));
    for (const { key } of gone) this.#store.remove(key, VERSION);
  }

  #isOwn(key: string): boolean {
    return key.startsWith(`draft.${this.#tab}.`);
  }

  #all(): StoredDraft[] {
    const drafts = this.#store.names("draft.", VERSION).flatMap((key) => {
      const draft = this.#store.read<Draft>(key, VERSION);
      return isDraft(draft) ? [{ ...draft, key }] : [];
    });
    return drafts.sort((a, b) => b.time - a.time);
  }
}
