import { useState } from "preact/hooks";
import type { Patch, Unit } from "timbrel/song";
import { Icon, Knob, NumberField, useStudio, useValue } from "../../../controls/index.ts";
import { plural, range } from "../../../model/basics.ts";
import { delayScale } from "../../../model/quantities.ts";
import {
  changeLines,
  changeUnit,
  definitionOf,
  type Port,
  type UnitPlace,
  type Wire,
} from "../../../model/unit-edits.ts";
import { instrumentName } from "../../../model/voices.ts";
import { tintOf } from "../tint.ts";
import { Choice } from "./choices.tsx";

interface Props {
  unit: Unit;
  place: UnitPlace;
  wires: readonly Wire[];
  tabIndex: number;
}

function portName(patch: Patch, { instrument, unit, port }: Port, from: UnitPlace): string {
  const target = patch[instrument]!.units[unit]!;
  const owner = instrument === from.instrument ? "" : `${instrumentName(patch, instrument)}: `;
  return `${owner}${target.comment || target.type} ${definitionOf(target)?.ports[port] ?? `port ${port}`}`;
}

/** Press the button and click a knob, or drag from the button to the knob. */
export function SendCells({ unit, place, wires, tabIndex }: Props) {
  const { editor, tracker } = useStudio();
  const { rack } = tracker;
  const { patch } = editor.song;
  const to = wires.find(({ from }) => from.instrument === place.instrument && from.unit === place.unit)?.to;
  const aiming = useValue(rack.aiming);
  const { voice = 0 } = unit.parameters;
  const voices = Math.max(voice, to ? patch[to.instrument]!.numVoices : 0);
  const drop = ({ clientX, clientY }: PointerEvent): void => {
    const cell = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("[data-port]");
    const row = cell?.closest<HTMLElement>("[data-unit]");
    if (cell && row)
      rack.aimAt({ instrument: place.instrument, unit: Number(row.dataset.unit), port: Number(cell.dataset.port) });
  };
  return (
    <>
      <button
        type="button"
        class="aim"
        tabIndex={tabIndex}
        title="Aim the send: click here and then a knob, or drag to one"
        aria-pressed={aiming?.instrument === place.instrument && aiming.unit === place.unit}
        onPointerDown={({ currentTarget, pointerId, button }) => {
          if (button !== 0) return;
          currentTarget.setPointerCapture(pointerId);
          rack.aiming.set(place);
        }}
        onPointerUp={drop}
        onClick={({ detail }) => detail === 0 && rack.aiming.set(place)}
      >
        <Icon name="aim" />
        <span class="clipped">{to ? portName(patch, to, place) : "Aim at a knob"}</span>
      </button>
      {(voices > 1 || voice > 0) && (
        <Choice
          label="voice"
          title="The voice of the target that is reached"
          value={voice}
          min={0}
          labels={[to?.instrument === place.instrument ? "own" : "all", ...range(1, voices + 1).map(String)]}
          tabIndex={tabIndex}
          onChange={(value) => rack.set(place.unit, "voice", value)}
        />
      )}
    </>
  );
}

/** The sends of other instruments that reach this unit. Each leads to its send. */
export function Feeders({ place, wires, tabIndex }: Props) {
  const { editor } = useStudio();
  const feeders = wires.filter(
    ({ from, to }) => to.instrument === place.instrument && to.unit === place.unit && from.instrument !== to.instrument,
  );
  return (
    <>
      {feeders.map(({ from }, index) => (
        <button
          key={index}
          type="button"
          class="toggle feeder"
          title="Go to the send"
          tabIndex={tabIndex}
          style={tintOf(from.instrument)}
          onClick={() => editor.moveTo(from)}
        >
          <span class="clipped">from {instrumentName(editor.song.patch, from.instrument)}</span>
        </button>
      ))}
    </>
  );
}

/** A reverb has many times, which are rarely touched. */
const MOST_TIMES_SHOWN = 4;

export function DelayTimes({ unit, place, tabIndex }: Props) {
  const { editor, commands } = useStudio();
  const [isOpen, setOpen] = useState(false);
  const { varargs: times = [], parameters } = unit;
  if (times.length > MOST_TIMES_SHOWN && !isOpen) {
    return (
      <button type="button" class="toggle" tabIndex={tabIndex} aria-expanded="false" onClick={() => setOpen(true)}>
        {plural(times.length, "time")} <Icon name="down" />
      </button>
    );
  }
  const lines = parameters.stereo ? times.length >> 1 : times.length;
  const nameOf = (index: number): string =>
    (parameters.stereo ? (index < lines ? "right" : "left") : "time") + (lines > 1 ? ` ${(index % lines) + 1}` : "");
  const set = (index: number, time: number): void =>
    editor.edit("change time", changeUnit(editor.song, place, { varargs: times.with(index, time) }), {
      merge: `time ${index}`,
    });
  const lineButton = (by: 1 | -1, label: string, text: string) => (
    <button
      type="button"
      class="toggle"
      tabIndex={tabIndex}
      title={label}
      aria-label={label}
      onClick={() => {
        setOpen(true);
        commands.attempt(() => editor.edit("change lines", changeLines(editor.song, place, by)));
      }}
    >
      {text}
    </button>
  );
  const scale = delayScale(parameters.notetracking ?? 0);
  return (
    <>
      {times.map((time, index) => (
        <div key={index} class="cell" data-scope="knob">
          <Knob
            {...scale}
            label={nameOf(index)}
            value={time}
            min={1}
            max={Math.max(scale.max, time)}
            tabIndex={tabIndex}
            onChange={(value) => set(index, value)}
            onSettle={() => editor.seal()}
          />
        </div>
      ))}
      {lineButton(1, "Add a line", "+")}
      {lines > 1 && lineButton(-1, "Remove a line", "−")}
    </>
  );
}

/** A gate's sixteen steps are the bits of `color` and `shape`. */
export function GateSteps({ unit, place, tabIndex }: Props) {
  const { rack } = useStudio().tracker;
  return (
    <fieldset class="gate" aria-label="Steps of the gate">
      {range(0, 16).map((step) => {
        const [name, bit] = [step < 8 ? "color" : "shape", 1 << (step % 8)];
        const bits = unit.parameters[name] ?? 0;
        return (
          <button
            key={step}
            type="button"
            tabIndex={tabIndex}
            aria-label={`Step ${step + 1}`}
            aria-pressed={(bits & bit) !== 0}
            onClick={() => rack.set(place.unit, name, bits ^ bit)}
          />
        );
      })}
    </fieldset>
  );
}

export function SampleCell({ unit, place, tabIndex }: Props) {
  const { banks, dialog, tracker } = useStudio();
  const bank = useValue(banks.bank);
  const sample = bank?.contents.samples.find(({ offset }) => offset === 2 * (unit.parameters.samplestart ?? 0));
  const field = (label: string, name: string, max: number) => (
    <NumberField
      label={label}
      value={unit.parameters[name] ?? 0}
      min={0}
      max={max}
      onChange={(value) => tracker.rack.set(place.unit, name, value)}
    />
  );
  return (
    <>
      <button
        type="button"
        class="aim"
        tabIndex={tabIndex}
        title="Choose a sample"
        onClick={() => dialog.set("samples")}
      >
        <span class="clipped">{sample?.name || (bank ? "Choose a sample…" : "Silent without a bank…")}</span>
      </button>
      {field("start", "samplestart", 2 ** 27)}
      {field("loop", "loopstart", 65535)}
      {field("length", "looplength", 65535)}
    </>
  );
}
