import { useEffect } from "preact/hooks";
import { songSeconds } from "timbrel/song";
import { CommandButton, TextField, useStudio, useValue } from "../controls/index.ts";
import { MenuButton } from "../controls/menu.tsx";
import icon from "../icon.svg";
import { songRows } from "../model/voices.ts";
import { EDIT_MENU, FILE_MENU, INSTRUMENT_MENU, TRACK_MENU } from "./menus.ts";
import { PAGES } from "./pages.ts";

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

function Clock() {
  const { editor, transport } = useStudio();
  const { song, place } = useValue(editor.state);
  const played = useValue(transport.row);
  const row = useValue(transport.playing) ? played : place.row;
  const seconds = songSeconds(song);
  return (
    <span class="clock" role="timer" aria-label="Time">
      {clock((seconds * row) / (songRows(song) || 1))} <span class="hint">/ {clock(Math.round(seconds))}</span>
    </span>
  );
}

function TransportButtons() {
  const { transport, tracker } = useStudio();
  const playing = useValue(transport.playing);
  return (
    <div class="button-group">
      <CommandButton id="play.song" icon="start" />
      <CommandButton id="play.toggle" icon={playing ? "stop" : "play"} class="primary play">
        {playing ? "Stop" : "Play"}
      </CommandButton>
      <CommandButton id="play.record" icon="record" class="record" pressed={useValue(tracker.performer.recording)} />
      <CommandButton id="play.loop" icon="loop" pressed={useValue(transport.loop) !== undefined} />
      <CommandButton id="play.follow" icon="follow" pressed={useValue(tracker.performer.follow)} />
      <CommandButton id="play.panic" icon="panic" />
    </div>
  );
}

function WorkName() {
  const { editor, session } = useStudio();
  const { name } = useValue(editor.state, ({ work }) => work);
  const saved = useValue(session.saved);
  useEffect(() => {
    document.title = `${saved ? "" : "• "}${name} · Timbrel Studio`;
  }, [name, saved]);
  return (
    <span class="work-name">
      <TextField
        label="Name of the song"
        class="bare"
        value={name}
        onChange={(text) => editor.rename(text.trim() || name)}
      />
      <CommandButton id="file.save" class={saved ? "quiet" : "quiet unsaved"} />
    </span>
  );
}

export function TopBar() {
  const { page, editor } = useStudio();
  const shown = useValue(page);
  return (
    <header class="toolbar top-bar">
      <h1>
        <img src={icon} alt="" width={18} height={18} />
        Timbrel
      </h1>
      <div class="button-group">
        <MenuButton label="File" items={FILE_MENU} />
        <MenuButton label="Edit" items={shown.id === "song" ? EDIT_MENU : EDIT_MENU.slice(0, 1)} />
        <MenuButton label="Track" items={TRACK_MENU} />
        <MenuButton label="Instrument" items={INSTRUMENT_MENU} />
      </div>
      <nav class="tabs" aria-label="Pages">
        {PAGES.map(({ id, title }) => (
          <CommandButton key={id} id={`page.${id}`} pressed={id === shown.id}>
            {title}
          </CommandButton>
        ))}
      </nav>
      <TransportButtons />
      <Clock />
      <WorkName />
      <div class="button-group">
        <CommandButton
          id="edit.undo"
          icon="undo"
          class="quiet"
          disabled={useValue(editor.state, () => !editor.undoLabel)}
        />
        <CommandButton
          id="edit.redo"
          icon="redo"
          class="quiet"
          disabled={useValue(editor.state, () => !editor.redoLabel)}
        />
        <CommandButton id="view.commands" icon="search" class="quiet" />
        <CommandButton id="view.theme" icon="theme" class="quiet" />
        <CommandButton id="view.help" icon="help" class="quiet" />
      </div>
    </header>
  );
}
