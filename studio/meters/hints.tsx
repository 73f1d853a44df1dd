import { useEffect, useState } from "preact/hooks";
import { useStudio, useValue } from "../controls/index.ts";
import { scopesOf } from "../shell/keys.ts";

/** A command's id, or else the keys themselves, and what they do. */
type Hint = [keys: string, text: string];

const HINTS: Record<string, Hint[]> = {
  notes: [
    ["Z…M, Q…P", "write notes"],
    ["score.release", "note off"],
    ["score.clear", "clear"],
    ["Shift+arrows", "select"],
    ["view.rack", "to the units"],
  ],
  hex: [
    ["0…9, A…F", "write a value"],
    ["score.clear", "clear"],
    ["score.interpolate", "interpolate"],
    ["view.rack", "to the units"],
  ],
  order: [
    ["0…9, A…Z", "set the pattern"],
    ["score.repeat", "repeat"],
    ["score.unique", "make unique"],
    ["view.notes", "to the notes"],
  ],
  knob: [
    ["← →", "turn"],
    ["Enter", "type a value"],
    ["Tab", "next knob"],
    ["Z…M", "try it"],
    ["view.notes", "to the notes"],
  ],
  rack: [
    ["unit.insert", "insert a unit"],
    ["Tab", "to its knobs"],
    ["Z…M", "try it"],
    ["instrument.preset", "presets"],
    ["view.notes", "to the notes"],
  ],
};

/** The keys that matter where the focus is. */
export function Hints() {
  const { commands, editor, tracker } = useStudio();
  const [scope, setScope] = useState("");
  useEffect(() => {
    const update = (): void => setScope(scopesOf(document.activeElement).find((each) => each in HINTS) ?? "");
    document.addEventListener("focusin", update);
    update();
    return () => document.removeEventListener("focusin", update);
  }, []);
  const all = useValue(commands.all);
  const isHex = useValue(editor.state, () => tracker.entry.isHex);
  useValue(commands.keymap);
  const own = HINTS[scope === "notes" && isHex ? "hex" : scope] ?? [];
  const hints: Hint[] = [["play.toggle", "play"], ...own, ["view.commands", "all commands"]];
  return (
    <p class="hints">
      {hints.map(([keys, text]) => {
        const command = all.find(({ id }) => id === keys);
        const shown = command ? commands.keysOf(command)[0] : /^[a-z]+\./.test(keys) ? undefined : keys;
        return (
          shown && (
            <span key={keys}>
              <kbd>{shown}</kbd> {text}
            </span>
          )
        );
      })}
    </p>
  );
}
