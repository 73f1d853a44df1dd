import type { ComponentChildren } from "preact";
import { formatParameter, type ParameterDefinition, type Unit, type UnitDefinition } from "timbrel/song";
import { Knob, useStudio, useValue } from "../../../controls/index.ts";
import { range } from "../../../model/basics.ts";
import { type UnitPlace, WAVE, type Wire } from "../../../model/unit-edits.ts";
import { Choice, Toggle } from "./choices.tsx";
import { DelayTimes, Feeders, GateSteps, SampleCell, SendCells } from "./special-cells.tsx";

export interface CellsProps {
  unit: Unit;
  definition: UnitDefinition;
  place: UnitPlace;
  wires: readonly Wire[];
  tabIndex: number;
}

/** These have cells of their own making. */
const SPECIAL = ["samplestart", "loopstart", "looplength", "voice", "target", "port"];

const isStereoSwitch = ({ name }: ParameterDefinition): boolean => name === "stereo";

function format(parameter: ParameterDefinition, raw: number): string {
  const text = formatParameter(parameter, raw).replace("semitones", "st").replace(" to 1", ":1").replace(" %", "%");
  return text.replace(/^(\d{4,}) Hz/, (_, hertz) => `${hertz / 1000} kHz`).replace(/^(-?0\.\d{3})\d+/, "$1");
}

/** A cell that a send can reach. While one is being aimed, a click or Enter gives it this port and nothing else. */
function PortCell({ place, port, children }: { place: UnitPlace; port: number; children: ComponentChildren }) {
  const { rack } = useStudio().tracker;
  const take = (event: Event): void => {
    if (!rack.aiming.get()) return;
    event.preventDefault();
    event.stopPropagation();
    rack.aimAt({ ...place, port });
  };
  return (
    <div
      class="cell"
      data-port={port}
      data-scope="knob"
      onPointerDownCapture={take}
      onKeyDownCapture={(event) => event.key === "Enter" && take(event)}
    >
      {children}
    </div>
  );
}

/** The controls of a unit: its knobs, then its switches, then what only its type has. */
export function Cells(props: CellsProps) {
  const { unit, definition, place, wires, tabIndex } = props;
  const { editor, tracker } = useStudio();
  const { rack } = tracker;
  const isAiming = useValue(rack.aiming) !== undefined;
  const wave = unit.type === "oscillator" ? unit.parameters.type : undefined;
  const isFed = (port: number): boolean =>
    wires.some(({ to }) => to.instrument === place.instrument && to.unit === place.unit && to.port === port);

  const renderPort = (name: string, port: number) => {
    const parameter = definition.parameters.find((each) => each.name === name);
    const isBare = !parameter || (wave === WAVE.gate && (name === "color" || name === "shape"));
    if (isBare && !isAiming && !isFed(port)) return null;
    return (
      <PortCell key={name} place={place} port={port}>
        {isBare ? (
          <button type="button" class="bare-port" tabIndex={tabIndex} title="A port that only sends reach">
            {name}
          </button>
        ) : (
          <Knob
            label={name}
            title={parameter.description}
            value={unit.parameters[name] ?? 0}
            min={parameter.min}
            max={parameter.max}
            initial={parameter.default}
            origin={parameter.display?.(64).value === 0 ? 64 : 0}
            format={(raw) => format(parameter, raw)}
            measure={(raw) => parameter.display?.(raw).value ?? raw}
            tabIndex={tabIndex}
            onChange={(value) => rack.set(place.unit, name, value)}
            onSettle={() => editor.seal()}
          />
        )}
      </PortCell>
    );
  };
  const renderChoice = ({ name, description, labels, min, max }: ParameterDefinition) => {
    const onChange = (value: number): void => {
      rack.set(place.unit, name, value);
      editor.seal();
    };
    const shared = { label: name, title: description, value: unit.parameters[name] ?? 0, tabIndex, onChange };
    if (labels?.join() === "off,on") return <Toggle key={name} {...shared} />;
    return <Choice key={name} {...shared} min={min} labels={labels ?? range(min, max + 1).map(String)} />;
  };
  const choices = definition.parameters.filter(({ kind, name }) => kind === "choice" && !SPECIAL.includes(name));

  return (
    <div class="cells">
      {definition.ports.map(renderPort)}
      {unit.type === "send" && <SendCells {...props} />}
      {choices.filter((each) => !isStereoSwitch(each)).map(renderChoice)}
      {unit.type === "delay" && <DelayTimes {...props} />}
      {wave === WAVE.gate && <GateSteps {...props} />}
      {wave === WAVE.sample && <SampleCell {...props} />}
      <Feeders {...props} />
      {choices.filter(isStereoSwitch).map(renderChoice)}
    </div>
  );
}
