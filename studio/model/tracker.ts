import type { Transport } from "../sound/transport.ts";
import type { Clipboard } from "./clipboard.ts";
import { type Command, scoped } from "./commands.ts";
import { cursorCommands } from "./cursor-commands.ts";
import type { Editor } from "./editor.ts";
import { Entry } from "./entry.ts";
import { Performer } from "./performer.ts";
import { playCommands } from "./play-commands.ts";
import { Rack } from "./rack.ts";
import { instrumentCommands, unitCommands } from "./rack-commands.ts";
import { blockCommands, trackCommands } from "./score-commands.ts";
import { Value } from "./value.ts";

/** The tracker without its views. */
export interface Tracker {
  entry: Entry;
  rack: Rack;
  performer: Performer;
  commands: Command[];
}

export function createTracker(editor: Editor, transport: Transport, clipboard = new Value<Clipboard>({})): Tracker {
  const entry = new Entry(editor);
  const rack = new Rack(editor);
  const performer = new Performer(editor, entry, transport);
  const commands = [
    ...playCommands(editor, transport, performer),
    ...scoped(undefined, [
      ["edit.undo", "Undo", ["Ctrl+Z"], () => editor.undo()],
      ["edit.redo", "Redo", ["Ctrl+Shift+Z", "Ctrl+Y"], () => editor.redo()],
    ]),
    ...scoped("song", [
      ["entry.octave-down", "Keys an octave lower", ["[", "/"], () => entry.shiftOctave(-1)],
      ["entry.octave-up", "Keys an octave higher", ["]", "*"], () => entry.shiftOctave(1)],
      ["entry.step-down", "Shorter step", ["{"], () => entry.shiftStep(-1)],
      ["entry.step-up", "Longer step", ["}"], () => entry.shiftStep(1)],
    ]),
    ...blockCommands(editor, entry, clipboard),
    ...trackCommands(editor),
    ...instrumentCommands(editor, rack, clipboard),
    ...unitCommands(editor, rack, clipboard),
    ...cursorCommands(editor),
  ];
  return { entry, rack, performer, commands };
}
