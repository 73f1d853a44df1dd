import "./styles/theme.css";
import "./styles/shell.css";
import { render } from "preact";
import { isAudio } from "timbrel/audio";
import { readSong } from "timbrel/song";
import demo from "../examples/demo.yml?raw";
import { StudioContext } from "./controls/hooks.ts";
import { decodeLink } from "./model/links.ts";
import { Store } from "./model/storage.ts";
import { App } from "./shell/app.tsx";
import { listenForKeys } from "./shell/keys.ts";
import { PAGES } from "./shell/pages.ts";
import { Studio } from "./studio.ts";

const studio = new Studio(new Store(localStorage));
const { commands, transport, messages, editor } = studio;
document.documentElement.dataset.theme = studio.theme.get();
editor.reset(readSong(demo), { id: "demo", name: "Slack Water", linked: false });
commands.add([
  ...PAGES.map(({ id, title }) => ({ id: `page.${id}`, title: `Go to ${title}`, run: () => studio.show(id) })),
  {
    id: "play.toggle",
    title: "Play or stop",
    keys: ["Space"],
    run: () => (transport.playing.get() ? transport.stop() : transport.play()),
  },
  { id: "play.panic", title: "Panic", keys: ["F12"], run: () => transport.panic() },
  { id: "edit.undo", title: "Undo", keys: ["Ctrl+Z"], run: () => editor.undo() },
]);
for (const page of PAGES) page.setup?.(studio);
listenForKeys(studio);
commands.attempt(() => studio.audio.start((message) => transport.receive(message)));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", async (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  const drop = {
    file,
    isAudio: await isAudio(new Uint8Array(await file.arrayBuffer())),
    instrument: editor.place.instrument,
  };
  const page = PAGES.find((each) => each.claims?.(drop));
  if (page) studio.show(page.id, { kind: "drop", ...drop });
});
decodeLink(location.hash).then(
  (link) => link && studio.show(link.page, { kind: "link", text: link.text }),
  (error) => messages.error(error),
);
render(
  <StudioContext value={studio}>
    <App />
  </StudioContext>,
  document.getElementById("studio")!,
);
