import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/shell.css";
import { render } from "preact";
import { StudioContext } from "./controls/hooks.ts";
import { acceptDrops, followLink } from "./files/opening.ts";
import { memoryBacking, Store } from "./model/storage.ts";
import { App } from "./shell/app.tsx";
import { listenForKeys } from "./shell/keys.ts";
import { connectMidi } from "./shell/midi-input.ts";
import { PAGES } from "./shell/pages.ts";
import { listenForPiano } from "./shell/piano-keys.ts";
import { studioCommands } from "./shell/studio-commands.ts";
import { Studio } from "./studio.ts";

/** Merely naming a storage throws where the user has forbidden it. */
function storageOf(name: "localStorage" | "sessionStorage"): Storage | undefined {
  try {
    return window[name];
  } catch {
    return undefined;
  }
}

async function start(): Promise<void> {
  const storage = storageOf("localStorage");
  const store = new Store(storage ?? memoryBacking());
  const studio = new Studio(store, new Store(storageOf("sessionStorage") ?? memoryBacking()));
  const { commands, messages, theme } = studio;
  if (!storage) messages.error("This browser lets the studio keep nothing, so save your work before you leave.");

  const applyTheme = (): void => document.documentElement.setAttribute("data-theme", theme.get());
  theme.subscribe(applyTheme);
  applyTheme();
  addEventListener("error", ({ error }) => error && messages.error(error));
  addEventListener("storage", ({ key }) => key && store.refresh(key));
  addEventListener("hashchange", () => commands.attempt(() => followLink(studio)));

  commands.attempt(() => studio.audio.start((message) => studio.transport.receive(message)));
  commands.attempt(() => studio.banks.restore());
  if (store.read("midi", 1)) connectMidi(studio, true).catch(() => store.remove("midi", 1));
  await studio.session.start();
  await followLink(studio).catch((error) => messages.error(error));

  commands.add(studioCommands(studio));
  for (const page of PAGES) page.setup?.(studio);
  listenForPiano(studio);
  listenForKeys(studio);
  acceptDrops(studio);
  render(
    <StudioContext value={studio}>
      <App />
    </StudioContext>,
    document.getElementById("studio")!,
  );
}

void start();
