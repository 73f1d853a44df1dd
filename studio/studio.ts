import { createSong } from "timbrel/song";
import { Commands } from "./model/commands.ts";
import { Editor } from "./model/editor.ts";
import { encodeLink } from "./model/links.ts";
import { Messages } from "./model/messages.ts";
import type { Store } from "./model/storage.ts";
import { Value } from "./model/value.ts";
import type { Arrival } from "./pages/page.ts";
import type { ShownPage } from "./shell/pages.ts";
import { Audio } from "./sound/audio.ts";
import { Transport } from "./sound/transport.ts";

/** What every page is given. */
export class Studio {
  readonly editor = new Editor(createSong());
  readonly messages = new Messages();
  readonly audio = new Audio();
  readonly transport = new Transport(this.editor, this.messages, this.audio);
  readonly page = new Value<ShownPage>({ id: "song" });
  readonly store: Store;
  readonly commands: Commands;
  /** The theme in use. A canvas should be drawn again when it changes. */
  readonly theme: Value<"dark" | "light">;

  constructor(store: Store) {
    this.store = store;
    this.commands = new Commands(this.messages, store.value("keys", 1, {}));
    this.theme = store.value("theme", 1, matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark");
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
      history.replaceState(null, "", link);
      this.messages.info("The link is in the address bar: copy it from there.");
    }
    return link;
  }
}
