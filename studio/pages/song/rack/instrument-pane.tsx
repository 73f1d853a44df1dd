import { useMemo } from "preact/hooks";
import { formatProblem, type Instrument, type Song } from "timbrel/song";
import { keepFocus } from "../../../controls/command-button.tsx";
import { CommandButton, Icon, NumberField, TextField, useStudio, useValue } from "../../../controls/index.ts";
import { MenuButton, useContextMenu } from "../../../controls/menu.tsx";
import { changeInstrument } from "../../../model/instrument-edits.ts";
import { setInstrumentVoices } from "../../../model/track-edits.ts";
import { instrumentName } from "../../../model/voices.ts";
import { INSTRUMENT_MENU, UNIT_MENU } from "../../../shell/menus.ts";
import { MuteSolo } from "../mute-solo.tsx";
import { reorderable } from "../reorder.ts";
import { tintOf } from "../tint.ts";
import { firstError, patchProblems } from "./problems.ts";
import { RackView } from "./rack-view.tsx";

interface Props {
  song: Song;
  index: number;
}

function InstrumentList({ song, index: current }: Props) {
  const { editor, tracker, commands } = useStudio();
  const context = useContextMenu("Instrument", INSTRUMENT_MENU);
  const broken = patchProblems(song).flatMap(({ severity, instrument }) => (severity === "error" ? [instrument] : []));
  return (
    <nav class="instrument-list" aria-label="Instruments">
      {song.patch.map(({ mute }, instrument) => {
        const { handle, target } = reorderable("instrument", instrument, (from, to) =>
          commands.attempt(() => tracker.rack.moveInstrument(from, to)),
        );
        return (
          <button
            key={instrument}
            type="button"
            class={`${mute ? "muted" : ""} ${broken.includes(instrument) ? "broken" : ""}`}
            style={tintOf(instrument)}
            data-instrument={instrument}
            aria-current={instrument === current}
            tabIndex={instrument === current ? 0 : -1}
            onClick={({ currentTarget }) => {
              editor.moveTo({ instrument });
              currentTarget
                .closest("section")!
                .querySelector<HTMLElement>(".unit[aria-current=true]")
                ?.focus({ preventScroll: true });
            }}
            onContextMenu={(event) => {
              editor.moveTo({ instrument });
              context.open(event);
            }}
            {...handle}
            {...target}
          >
            <span class="clipped">{instrumentName(song.patch, instrument)}</span>
          </button>
        );
      })}
      <CommandButton id="instrument.add" icon="plus" class="quiet">
        Add
      </CommandButton>
      {context.menu}
    </nav>
  );
}

function InstrumentBar({ song, index }: Props) {
  const { editor } = useStudio();
  const { name = "", comment = "", numVoices } = song.patch[index]!;
  const change = (label: string, values: Partial<Instrument>): void =>
    editor.edit(label, changeInstrument(editor.song, index, values));
  return (
    <div key={index} class="toolbar instrument-bar">
      <TextField
        label="Name of the instrument"
        class="bare instrument-name"
        value={name}
        placeholder={`Instrument ${index + 1}`}
        onChange={(name) => change("rename instrument", { name })}
      />
      <TextField
        label="Comment"
        class="bare instrument-comment"
        value={comment.replace(/\r?\n/g, " ⏎ ")}
        placeholder="comment"
        onChange={(text) => change("change comment", { comment: text.replace(/ ?⏎ ?/g, "\n") })}
      />
      <NumberField
        label="Voices"
        value={numVoices}
        min={1}
        max={32}
        onChange={(voices) => editor.edit("change voices", setInstrumentVoices(editor.song, index, voices))}
      />
      <MuteSolo instrument={index} />
      <CommandButton id="instrument.preset">Presets</CommandButton>
      <CommandButton id="unit.insert" icon="plus">
        Unit
      </CommandButton>
      <MenuButton label="More for units" items={UNIT_MENU}>
        <Icon name="more" />
      </MenuButton>
    </div>
  );
}

/** Why what is heard is not what is shown, or what a send is waiting for. */
function Notice({ song }: { song: Song }) {
  const { editor, transport, tracker } = useStudio();
  const error = useMemo(() => firstError(song), [song]);
  const [aiming, blownUp] = [useValue(tracker.rack.aiming), useValue(transport.blownUp)];
  const notice = (kind: string, text: string, action: string, run?: () => void) => (
    <div class={`notice ${kind}`} role="status">
      <span class="spacer">{text}</span>
      {run && (
        <button type="button" onMouseDown={keepFocus} onClick={run}>
          {action}
        </button>
      )}
    </div>
  );
  if (aiming) {
    const text = "Point the send at a knob, in this instrument or another: click it, or go there and press Enter.";
    return notice("", text, "Cancel", () => tracker.rack.aiming.set(undefined));
  }
  if (error) {
    const { instrument, unit = 0 } = error;
    const cause =
      instrument === undefined ? formatProblem(error) : `${instrumentName(song.patch, instrument)} has a fault`;
    return notice(
      "error",
      `${cause}. The last good version plays meanwhile.`,
      "Show",
      instrument === undefined ? undefined : () => editor.moveTo({ instrument, unit }),
    );
  }
  if (blownUp === undefined) return null;
  const text = `${instrumentName(song.patch, blownUp)} gave NaN or infinity, so the sound was cut. Is a filter or a feedback turned too far?`;
  return notice("error", text, "Show", () => editor.moveTo({ instrument: blownUp }));
}

export function InstrumentPane() {
  const { editor, tracker } = useStudio();
  const song = useValue(editor.state, (state) => state.song);
  const index = useValue(editor.state, ({ place }) => place.instrument);
  const exists = index < song.patch.length;
  return (
    <section
      class="instrument-pane"
      aria-label="Instrument"
      tabIndex={-1}
      data-scope="rack"
      data-instrument={exists ? index : undefined}
      style={tintOf(index)}
      onKeyDown={({ key }) => key === "Escape" && tracker.rack.aiming.set(undefined)}
    >
      <InstrumentList song={song} index={index} />
      {exists && <InstrumentBar song={song} index={index} />}
      {exists ? <RackView song={song} instrument={index} /> : <p class="empty">This song has no instruments yet.</p>}
      <Notice song={song} />
    </section>
  );
}
