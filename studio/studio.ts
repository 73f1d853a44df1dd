import { createSong, type Instrument } from "timbrel/song";
import { BankKeeper } from "./files/bank.ts";
import { Session } from "./files/session.ts";
import { Commands } from "./model/commands.ts";
import { Editor } from "./model/editor.ts";
import { encodeLink } from "./model/links.ts";
import { Messages } from "./model/messages.ts";
import type { Store } from "./model/storage.ts";
import { createTracker, type Tracker } from "./model/tracker.ts";
import { Value } from "./model/value.ts";
import type { Arrival } from "./pages/page.ts";
import type { ShownPage } from "./shell/pages.ts";
import { Audio } from "./sound/audio.ts";
import { Transport } from "./sound/transport.ts";

// biome-ignore format: a short list
export type DialogName =
  | "commands" | "help" | "recent" | "export" | "add-instrument" | "presets" | "unit-after" | "unit-before" | "samples";

/** What every page is given. */
export class Studio {
  readonly editor = new Editor(createSong());
  readonly messages = new Messages();
  readonly audio = new Audio();
  readonly transport = new Transport(this.editor, this.messages, this.audio);
  readonly banks = new BankKeeper();
  readonly page = new Value<ShownPage>({ id: "song" });
  readonly dialog = new Value<DialogName | undefined>(undefined);
  readonly store: Store;
  readonly commands: Commands;
  readonly tracker: Tracker;
  readonly session: Session;
  /** The theme in use. A canvas should be drawn again when it changes. */
  readonly theme: Value<"dark" | "light">;
  /** The user's own presets. */
  readonly presets: Value<Instrument[]>;

  constructor(store: Store, tabStore: Store) {
    this.store = store;
    this.commands = new Commands(this.messages, store.value("keys", 1, {}));
    this.tracker = createTracker(this.editor, this.transport, store.value("clipboard", 1, {}));
    this.session = new Session(this.editor, this.messages, store, tabStore);
    this.theme = store.value("theme", 1, matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark");
    this.presets = store.value<Instrument[]>("presets", 1, []);
    this.banks.bank.subscribe((bank) => {
      this.audio.setSamples(bank!.words);
      this.transport.refresh();
    });
  }

  show(id: string, arrival?: Arrival): void {
    this.page.set({ id, arrival });
  }

  /** Copies a link that holds `text` and opens page `id` with it. */
  async share(id: string, text: string): Promise<string> {
    const link = location.href.replace(/#.*/s, "") + (await encodeLink({ page: id, text }));
    try {
      await navigator.clipboard.writeText(link);
      this.messages.info(`Copied a link of ${link.length} characters. All is in the link: nothing was uploaded.`);
    } catch {
      prompt("Copy this link. All is in it: nothing was uploaded.", link);
    }
    return link;
  }
}
