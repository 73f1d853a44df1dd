import type { Instrument } from "timbrel/song";
import { Refusal } from "./basics.ts";
import type { Clipboard } from "./clipboard.ts";
import { type Command, scoped } from "./commands.ts";
import type { Editor } from "./editor.ts";
import { changeInstrument } from "./instrument-edits.ts";
import type { Rack } from "./rack.ts";
import { dropInstrument } from "./track-edits.ts";
import { copiesFor } from "./unit-edits.ts";
import type { Value } from "./value.ts";

export function unitCommands(editor: Editor, rack: Rack, clipboard: Value<Clipboard>): Command[] {
  const step = (by: number) => (): void => editor.moveTo({ unit: editor.place.unit + by, unitAnchor: undefined });
  const extend = (by: number) => (): void => {
    const { unit, unitAnchor = unit } = editor.place;
    editor.moveTo({ unit: unit + by, unitAnchor });
  };
  const copy = (): void => {
    if (rack.selected.length > 0)
      clipboard.set({ ...clipboard.get(), units: { units: rack.selected, work: editor.work.id } });
  };
  const cut = (): void => {
    copy();
    rack.remove();
  };
  const paste = (): void => {
    const { units: copied } = clipboard.get();
    if (!copied) throw new Refusal("Copy some units first.");
    rack.insert(copiesFor(editor.song.patch, copied.units, copied.work === editor.work.id), rack.selection[1]);
  };
  const repeat = (): void => rack.insert(copiesFor(editor.song.patch, rack.selected, true), rack.selection[1]);
  return scoped("rack", [
    ["unit.copy", "Copy units", ["Ctrl+C"], copy],
    ["unit.cut", "Cut units", ["Ctrl+X"], cut],
    ["unit.paste", "Paste units", ["Ctrl+V"], paste],
    ["unit.repeat", "Duplicate units", ["Ctrl+D"], repeat],
    ["unit.remove", "Remove units", ["Delete", "Backspace"], () => rack.remove()],
    ["unit.bypass", "Bypass units", ["Ctrl+B"], () => rack.toggleBypass()],
    ["unit.move-up", "Move units up", ["Alt+Up"], () => rack.moveTo(rack.selection[0] - 1)],
    ["unit.move-down", "Move units down", ["Alt+Down"], () => rack.moveTo(rack.selection[0] + 1)],
    ["unit.aim", "Aim the send", ["Alt+A"], () => rack.startAiming()],
    ["unit.up", "Previous unit", ["Up"], step(-1)],
    ["unit.down", "Next unit", ["Down"], step(1)],
    ["unit.first", "First unit", ["Home"], () => editor.moveTo({ unit: 0, unitAnchor: undefined })],
    ["unit.last", "Last unit", ["End"], () => editor.moveTo({ unit: rack.units.length, unitAnchor: undefined })],
    ["unit.select-up", "Select units upward", ["Shift+Up"], extend(-1)],
    ["unit.select-down", "Select units downward", ["Shift+Down"], extend(1)],
    [
      "unit.select-all",
      "Select all units",
      ["Ctrl+A"],
      () => editor.moveTo({ unitAnchor: 0, unit: rack.units.length }),
    ],
  ]);
}

export function toggleMute(editor: Editor, index: number): void {
  editor.edit("mute", changeInstrument(editor.song, index, { mute: !editor.song.patch[index]?.mute }));
}

export function selectedInstrument({ instrument }: Editor): Instrument {
  if (!instrument) throw new Refusal("Add an instrument first.");
  return instrument;
}

export function instrumentCommands(editor: Editor, rack: Rack, clipboard: Value<Clipboard>): Command[] {
  const index = (): number => editor.place.instrument;
  const copy = (): void => clipboard.set({ ...clipboard.get(), instrument: selectedInstrument(editor) });
  const paste = (): void => {
    const { instrument } = clipboard.get();
    if (!instrument) throw new Refusal("Copy an instrument first.");
    rack.addInstrument({ ...instrument });
  };
  const remove = (): void =>
    editor.edit("remove instrument", dropInstrument(editor.song, index()), { place: { instrument: index(), unit: 0 } });
  return [
    ...scoped("song", [
      [
        "instrument.previous",
        "Previous instrument",
        ["Ctrl+Left"],
        () => editor.moveTo({ instrument: Math.max(0, index() - 1) }),
      ],
      ["instrument.next", "Next instrument", ["Ctrl+Right"], () => editor.moveTo({ instrument: index() + 1 })],
      ["instrument.mute", "Mute the instrument", ["Alt+M"], () => toggleMute(editor, index())],
      [
        "instrument.repeat",
        "Duplicate the instrument",
        ["Alt+Shift+D"],
        () => rack.addInstrument(selectedInstrument(editor)),
      ],
      ["instrument.copy", "Copy the instrument", [], copy],
      ["instrument.paste", "Paste as a new instrument", [], paste],
      ["instrument.remove", "Remove the instrument and its tracks", [], remove],
    ]),
    ...scoped("rack", [
      [
        "instrument.earlier",
        "Move the instrument earlier",
        ["Alt+Shift+Left"],
        () => rack.moveInstrument(index(), index() - 1),
      ],
      [
        "instrument.later",
        "Move the instrument later",
        ["Alt+Shift+Right"],
        () => rack.moveInstrument(index(), index() + 1),
      ],
    ]),
  ];
}
