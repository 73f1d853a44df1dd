import { useEffect, useState } from "preact/hooks";
import { keepFocus } from "../../../controls/command-button.tsx";
import { useStudio, useValue } from "../../../controls/index.ts";
import { range } from "../../../model/basics.ts";
import { LOWER_KEYS, noteOf, noteText, UPPER_KEYS } from "../../../model/notes.ts";
import { scopesOf } from "../../../shell/keys.ts";

const BLACK = [1, 3, 6, 8, 10];

type Layout = ReadonlyMap<string, string>;

/** What is printed on the user's keys, where the browser tells. */
function useLayout(): Layout | undefined {
  const [layout, setLayout] = useState<Layout>();
  useEffect(() => {
    const { keyboard } = navigator as { keyboard?: { getLayoutMap(): Promise<Layout> } };
    keyboard?.getLayoutMap().then(setLayout, () => {});
  }, []);
  return layout;
}

/** Shows which keys play which notes, and plays or writes them for the mouse. */
function Piano() {
  const { tracker, commands } = useStudio();
  const { entry, performer } = tracker;
  const [octave, layout] = [useValue(entry.octave), useLayout()];
  const held = [...useValue(performer.held).values()];
  return (
    <fieldset class="piano" aria-label="Piano">
      {[...LOWER_KEYS.slice(0, 12), ...UPPER_KEYS].map((code, semitone) => {
        const note = noteOf(octave, semitone);
        return (
          <button
            key={code}
            type="button"
            tabIndex={-1}
            class={BLACK.includes(semitone % 12) ? "black" : "white"}
            aria-label={noteText(note)}
            title={noteText(note)}
            data-down={held.includes(note) || undefined}
            onMouseDown={keepFocus}
            onPointerDown={({ currentTarget, pointerId }) => {
              currentTarget.setPointerCapture(pointerId);
              commands.attempt(() =>
                performer.press(`piano ${code}`, note, scopesOf(document.activeElement).includes("notes")),
              );
            }}
            onLostPointerCapture={() => performer.release(`piano ${code}`)}
          >
            {(layout?.get(code) ?? code.slice(-1)).toUpperCase()}
          </button>
        );
      })}
    </fieldset>
  );
}

function Digits({ label, onType }: { label: string; onType(digit: number): void }) {
  const { commands } = useStudio();
  return (
    <fieldset class="digits" aria-label={label}>
      {range(0, 16).map((digit) => (
        <button
          key={digit}
          type="button"
          tabIndex={-1}
          onMouseDown={keepFocus}
          onClick={() => commands.attempt(() => onType(digit))}
        >
          {digit.toString(16).toUpperCase()}
        </button>
      ))}
    </fieldset>
  );
}

/** What the keyboard would type at the cursor. */
export function Keys() {
  const { editor, tracker } = useStudio();
  const { entry } = tracker;
  const kind = useValue(editor.state, ({ place }) =>
    place.sheet === "order" ? "order" : entry.isHex ? "hex" : "notes",
  );
  if (kind === "order") return <Digits label="Patterns" onType={(digit) => entry.pattern(digit)} />;
  return kind === "hex" ? <Digits label="Digits" onType={(digit) => entry.hexDigit(digit)} /> : <Piano />;
}
