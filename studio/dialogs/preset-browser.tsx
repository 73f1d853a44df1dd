import { useEffect, useMemo, useState } from "preact/hooks";
import { createUnit, type Instrument, listPresets, presetInstrument, presetSong, type Song } from "timbrel/song";
import { keepFocus } from "../controls/command-button.tsx";
import { useStudio, useValue } from "../controls/index.ts";
import { Picker, type PickerItem } from "../controls/picker.tsx";
import { instrumentName } from "../model/voices.ts";

interface Item extends PickerItem {
  category: string;
  create(): Instrument;
  note?: number;
  /** How it is heard, if not as one note. */
  demonstrate?(): Song;
}

const MINE = "mine";
/** These ring on after their release, so the next note needs a voice of its own. */
const RINGING = ["pad", "strings", "keys", "bell", "pluck"];

const plainInstrument = (): Instrument => ({
  name: "Plain",
  numVoices: 1,
  units: [
    createUnit("envelope"),
    createUnit("oscillator", { type: 1 }),
    createUnit("mulp"),
    createUnit("pan"),
    createUnit("outaux", { auxgain: 16 }),
  ],
});

function builtIn(): Item[] {
  const presets = listPresets().map(
    ({ name, category, tags, description, note }): Item => ({
      name: name.replaceAll("-", " "),
      detail: description,
      words: tags.join(" "),
      category,
      note,
      create: () => presetInstrument(name, RINGING.includes(category) ? 2 : 1),
      demonstrate: category === "master" ? () => presetSong(name) : undefined,
    }),
  );
  const detail = "An envelope and a saw, to build on.";
  return [{ name: "plain", detail, words: "empty blank init", category: "lead", create: plainInstrument }, ...presets];
}

/** `adds` says what Enter does: add an instrument, or replace the selected one. */
export function PresetBrowser({ adds }: { adds: boolean }) {
  const { editor, transport, presets, tracker, messages } = useStudio();
  const [category, setCategory] = useState<string>();
  useEffect(() => () => transport.stopAudition(), []);
  const mine = useValue(presets).map(
    (instrument): Item => ({
      name: instrument.name!,
      detail: instrument.comment,
      words: MINE,
      category: MINE,
      create: () => ({ ...instrument }),
    }),
  );
  const all = [...mine, ...useMemo(builtIn, [])].map((item) => ({ ...item, aside: item.category }));
  const { song, place, instrument } = editor;

  const add = (item: Item): void => tracker.rack.addInstrument(item.create());
  const replace = (item: Item): void => editor.replaceInstrument(place.instrument, item.create());
  const hear = ({ create, note, demonstrate }: Item): Promise<void> =>
    demonstrate ? transport.auditionSong(demonstrate()) : transport.audition(create(), { note });
  const forget = ({ name }: Item): void => {
    const gone = presets.get().filter((each) => each.name === name);
    presets.set(presets.get().filter((each) => each.name !== name));
    messages.info(`Deleted the preset "${name}".`, {
      title: "Undo",
      run: () => presets.set([...gone, ...presets.get()]),
    });
  };
  const categories = [...new Set([...mine, ...all.slice(mine.length + 1)].map((item) => item.category))];

  return (
    <Picker<Item>
      title={adds ? "Add an instrument" : "Presets"}
      items={all.filter((item) => !category || item.category === category)}
      onTry={hear}
      onChoose={adds ? add : replace}
      header={
        <div class="chips">
          {categories.map((each) => (
            <button
              key={each}
              type="button"
              aria-pressed={each === category}
              onMouseDown={keepFocus}
              onClick={() => setCategory(each === category ? undefined : each)}
            >
              {each}
            </button>
          ))}
        </div>
      }
      footer={(item, choose) => (
        <>
          <span class="hint spacer">A click or the arrow keys let you hear one.</span>
          {item?.category === MINE && (
            <button type="button" onMouseDown={keepFocus} onClick={() => forget(item)}>
              Delete
            </button>
          )}
          <button
            type="button"
            class={adds ? "" : "primary"}
            disabled={!item || !instrument}
            onClick={() => choose(replace)}
          >
            <span class="clipped">Replace {instrument && instrumentName(song.patch, place.instrument)}</span>
          </button>
          <button type="button" class={adds ? "primary" : ""} disabled={!item} onClick={() => choose(add)}>
            Add
          </button>
        </>
      )}
    />
  );
}
