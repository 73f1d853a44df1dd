import { type Song, writeSong } from "timbrel/song";
import { download } from "../controls/transfer.ts";
import { isSame, newId } from "../model/basics.ts";
import { Drafts, type StoredDraft } from "../model/drafts.ts";
import type { Editor, EditorState } from "../model/editor.ts";
import type { Messages } from "../model/messages.ts";
import type { Store } from "../model/storage.ts";
import { Value } from "../model/value.ts";
import { readAsSong, stemOf } from "./read-file.ts";
import { ChangedFileError, ServedFile } from "./served-file.ts";
import { DEMO_NAME, demoSong, newSong } from "./starters.ts";

/** The first edit of a burst is stored at once, and the rest this often. */
const DRAFT_MS = 200;

/** A copy of a tab gets its session storage too, so the id is kept only through a reload. */
function tabId(tabStore: Store): string {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const id = (navigation?.type === "reload" && tabStore.read<string>("tab", 1)) || newId();
  tabStore.write("tab", 1, id);
  return id;
}

/** What the studio starts with, keeping the work in the browser, and saving it. */
export class Session {
  readonly served = ServedFile.find();
  readonly drafts: Drafts;
  /** Whether the song is just as it was opened or last saved. */
  readonly saved = new Value(true);
  readonly #editor: Editor;
  readonly #messages: Messages;
  /** By the id of a piece of work: its song as opened or last saved, and the version of the served file it is from. */
  readonly #origins = new Map<string, { song?: Song | undefined; version?: string | undefined }>();
  #unwritten: EditorState | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #saving: Promise<unknown> = Promise.resolve();
  #isKept = true;

  constructor(editor: Editor, messages: Messages, store: Store, tabStore: Store) {
    this.#editor = editor;
    this.#messages = messages;
    this.drafts = new Drafts(store, tabId(tabStore));
  }

  async start(): Promise<void> {
    await this.#openFirst();
    this.#editor.state.subscribe((state, before) => {
      if (state.work.id !== before.work.id) this.#flush();
      if (!this.#origins.has(state.work.id)) this.#origins.set(state.work.id, { song: state.song });
      if (state.song !== before.song || state.work !== before.work) this.#keep();
    });
    this.#keep();
    this.drafts.prune();
    addEventListener("pagehide", () => this.#flush());
    addEventListener("beforeunload", (event) => this.#isKept || this.saved.get() || event.preventDefault());
  }

  /** Carries on from a draft, as a step that can be undone. */
  resume(draft: StoredDraft): void {
    this.#editor.open(draft.song, draft.work.name, this.#isLinked(draft));
    this.#takeOver(draft);
    this.#keep();
  }

  /** Writes the served file if that is what is open, and otherwise downloads. */
  save(): Promise<void> | undefined {
    if (this.#editor.work.linked) return this.saveToServer();
    this.download();
    return undefined;
  }

  download(): void {
    const { song, work } = this.#editor;
    download(`${work.name}.yml`, writeSong(song));
    if (!work.linked) this.#markSaved(work.id, song);
  }

  /** Saves take turns, as each needs the version that the one before it made. */
  saveToServer(overwrite = false): Promise<void> {
    const state = this.#editor.state.get();
    const saving = this.#saving.then(() => this.#put(state, overwrite));
    this.#saving = saving.catch(() => {});
    return saving;
  }

  async #put({ song, work }: EditorState, overwrite: boolean): Promise<void> {
    const served = this.served!;
    const expected = overwrite ? "*" : (this.#origins.get(work.id)?.version ?? '"unread"');
    try {
      this.#markSaved(work.id, song, await served.write(writeSong(song, { format: served.format }), expected));
      this.#messages.info(`Saved ${served.name}.`);
    } catch (error) {
      if (!(error instanceof ChangedFileError)) {
        this.#messages.error(error, { title: "Download instead", run: () => this.download() });
        return;
      }
      const text = work.linked ? error : `${served.name} holds another song.`;
      this.#messages.error(text, { title: "Overwrite it", run: () => this.saveToServer(true) });
    }
  }

  #markSaved(id: string, song: Song, version?: string): void {
    this.#origins.set(id, { song, version: version ?? this.#origins.get(id)?.version });
    this.#keep();
  }

  #isLinked({ work, file }: StoredDraft): boolean {
    return work.linked && file?.id === this.served?.id && this.served?.format !== undefined;
  }

  #takeOver(draft: StoredDraft): void {
    const { id } = this.#editor.work;
    const version = draft.file?.id === this.served?.id ? draft.file?.version : undefined;
    this.#origins.set(id, { song: draft.saved ? draft.song : undefined, version });
    this.drafts.takeOver(draft, id);
  }

  #restore(draft: StoredDraft): void {
    this.#editor.reset(draft.song, { ...draft.work, linked: this.#isLinked(draft) }, draft.place);
    this.#takeOver(draft);
  }

  #begin(song: Song, name: string, linked = false, version?: string): void {
    const id = newId();
    this.#editor.reset(song, { id, name, linked });
    this.#origins.set(id, { song, version });
  }

  async #openFirst(): Promise<void> {
    const { served } = this;
    const own = this.drafts.own();
    // After a reload the file is read again, unless that would lose what the tab was doing.
    const isResumed = own && (!served || (own.file?.id === served.id && !(own.saved && own.work.linked)));
    if (isResumed) return this.#restore(own);
    try {
      if (served) return await this.#openServed(served);
    } catch (error) {
      this.#messages.error(error);
    }
    const [last] = this.drafts.list();
    return last ? this.#restore(last) : this.#begin(demoSong(), DEMO_NAME);
  }

  async #openServed(served: ServedFile): Promise<void> {
    const { bytes, version } = await served.read();
    const { song, losses } = bytes.length > 0 ? readAsSong(bytes, served.name) : { song: newSong(), losses: [] };
    this.#begin(song, stemOf(served.name), served.format !== undefined, version);
    if (losses.length > 0) this.#messages.info(losses.join("\n"), { title: "OK", run: () => {} });
    const last = this.drafts.list().find(({ file }) => file?.id === served.id && file.version !== undefined);
    if (!last || last.saved || isSame(last.song, song)) return;
    if (last.file!.version === version) {
      this.#editor.edit("restore changes", last.song, { place: last.place });
      this.drafts.takeOver(last, this.#editor.work.id);
      this.#messages.info(`Your unsaved changes to ${served.name} are back. Undo gives the file as it is saved.`);
    } else {
      const action = { title: "Open them", run: () => this.resume(last) };
      this.#messages.info(`There are unsaved changes to an earlier version of ${served.name}.`, action);
    }
  }

  #isSaved({ song, work }: EditorState): boolean {
    return isSame(song, this.#origins.get(work.id)?.song);
  }

  #keep(): void {
    this.#unwritten = this.#editor.state.get();
    this.saved.set(this.#isSaved(this.#unwritten));
    if (this.#timer === undefined) this.#flush();
  }

  #flush(): void {
    const state = this.#unwritten;
    clearTimeout(this.#timer);
    this.#unwritten = this.#timer = undefined;
    if (!state) return;
    this.#timer = setTimeout(() => this.#flush(), DRAFT_MS);
    const file = this.served && { id: this.served.id, version: this.#origins.get(state.work.id)?.version };
    const wasKept = this.#isKept;
    this.#isKept = this.drafts.write({ ...state, saved: this.#isSaved(state), file });
    if (wasKept && !this.#isKept) {
      this.#messages.error("The browser has no room to keep this work. Save it, or delete some under Recent work.");
    }
  }
}
