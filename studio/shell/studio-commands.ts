import { writeInstrument } from "timbrel/song";
import { chooseFile, download } from "../controls/transfer.ts";
import { loadBank, openFile, shareSong } from "../files/opening.ts";
import { DEMO_NAME, demoSong, newSong } from "../files/starters.ts";
import { Refusal } from "../model/basics.ts";
import { type Command, scoped } from "../model/commands.ts";
import { selectedInstrument } from "../model/rack-commands.ts";
import { instrumentName } from "../model/voices.ts";
import type { DialogName, Studio } from "../studio.ts";
import { connectMidi } from "./midi-input.ts";
import { PAGES } from "./pages.ts";

const everywhere = (command: Command): Command => ({ ...command, whileTyping: true });

function fileCommands(studio: Studio): Command[] {
  const { editor, session } = studio;
  const withFile = (use: (studio: Studio, file: File) => unknown) => async () => {
    const file = await chooseFile();
    if (file) await use(studio, file);
  };
  const begin = (...work: Parameters<typeof editor.open>): void => {
    editor.open(...work);
    studio.show("song");
  };
  const save = () => {
    // What is being typed into a field belongs to the song that is saved.
    document.activeElement?.dispatchEvent(new Event("change"));
    return session.save();
  };
  const served = session.served?.format && session.served.name;
  return scoped(undefined, [
    ["file.new", "New song", ["Alt+N"], () => begin(newSong(), "Untitled")],
    ["file.open", "Open…", ["Ctrl+O"], withFile(openFile)],
    ["file.recent", "Recent work…", ["Ctrl+Shift+O"], () => studio.dialog.set("recent")],
    ["file.demo", "Open the demo song", [], () => begin(demoSong(), DEMO_NAME)],
    ["file.save", "Save", ["Ctrl+S"], save],
    ["file.download", "Download as YAML", ["Ctrl+Shift+S"], () => session.download()],
    ["file.export", "Export audio or a player…", ["Ctrl+E"], () => studio.dialog.set("export")],
    ["file.share", "Copy a link to the song", [], () => shareSong(studio)],
    ["file.bank", "Load a sample bank…", [], withFile(loadBank)],
  ])
    .concat(
      served ? [{ id: "file.save-into", title: `Save this song as ${served}`, run: () => session.saveToServer() }] : [],
    )
    .map(everywhere);
}

function presetCommands(studio: Studio): Command[] {
  const { editor, presets, messages, store } = studio;
  const name = (): string => instrumentName(editor.song.patch, editor.place.instrument);
  const keep = (): void => {
    const instrument = { ...selectedInstrument(editor), name: name(), mute: false };
    const before = presets.get();
    const next = [instrument, ...before.filter((each) => each.name !== instrument.name)];
    if (!store.write("presets", 1, next)) throw new Refusal("The browser has no room for another preset.");
    presets.set(next);
    const undo =
      next.length > before.length ? undefined : { title: "Keep the old one", run: () => presets.set(before) };
    messages.info(`"${instrument.name}" is among your presets${undo ? ", in place of one of that name" : ""}.`, undo);
  };
  const onInstrument = (dialog: DialogName) => (): void => {
    selectedInstrument(editor);
    studio.dialog.set(dialog);
  };
  return [
    ...scoped("song", [
      ["instrument.add", "Add an instrument…", ["Alt+I"], () => studio.dialog.set("add-instrument")],
      [
        "instrument.preset",
        "Choose a preset…",
        ["Ctrl+P"],
        () => studio.dialog.set(editor.instrument ? "presets" : "add-instrument"),
      ],
      ["instrument.keep", "Keep among my presets", [], keep],
      [
        "instrument.download",
        "Download the instrument",
        [],
        () => download(`${name()}.yml`, writeInstrument(selectedInstrument(editor))),
      ],
    ]),
    ...scoped("rack", [
      ["unit.insert", "Insert a unit below…", ["Enter", "Insert"], onInstrument("unit-after")],
      ["unit.insert-above", "Insert a unit above…", ["Shift+Enter"], onInstrument("unit-before")],
    ]),
  ];
}

/** All commands but those that pages add. */
export function studioCommands(studio: Studio): Command[] {
  const { dialog, theme, commands } = studio;
  return [
    ...fileCommands(studio),
    ...presetCommands(studio),
    ...studio.tracker.commands,
    ...scoped(undefined, [
      ["view.commands", "Commands and keys…", ["Ctrl+K", "F10"], () => dialog.set("commands")],
      ["view.help", "Quick start", ["F1"], () => dialog.set("help")],
      ["view.theme", "Switch between light and dark", [], () => theme.set(theme.get() === "dark" ? "light" : "dark")],
      ["view.reset-keys", "Reset all keys", [], () => commands.keymap.set({})],
      ["play.midi", "Connect MIDI keyboards", [], () => connectMidi(studio)],
    ]).map(everywhere),
    ...PAGES.map(({ id, title }, index) =>
      everywhere({ id: `page.${id}`, title: `Go to ${title}`, keys: [`Alt+${index + 1}`], run: () => studio.show(id) }),
    ),
  ];
}
