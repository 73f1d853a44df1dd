import { useEffect, useMemo, useState } from "preact/hooks";
import { range } from "../../model/basics.ts";
import { Raster } from "./raster.tsx";
import { type Choice, choicesOf, colourAt, readValues, scaleOf, type Unit } from "./reading.ts";
import type { Source } from "./sources.ts";
import { describeUnit, Stage } from "./stage.tsx";

const PLAYBACK_MS = 120;

function Variables({ choices, chosen, onChoose }: { choices: Choice[]; chosen: Choice; onChoose(key: string): void }) {
  return (
    <div class="network-variables">
      {[...new Set(choices.map(({ category }) => category))].map((category) => (
        <fieldset key={category}>
          <legend>{category}</legend>
          {choices
            .filter((choice) => choice.category === category)
            .map(({ key, description }) => (
              <button
                key={key}
                type="button"
                title={description}
                aria-pressed={key === chosen.key}
                onClick={() => onChoose(key)}
              >
                {key}
              </button>
            ))}
        </fieldset>
      ))}
    </div>
  );
}

interface TimelineProps {
  count: number;
  moment: number;
  caption: string;
  active: boolean;
  onMoment(moment: number): void;
}

function Timeline({ count, moment, caption, active, onMoment }: TimelineProps) {
  const [isPlaying, setPlaying] = useState(false);
  const isLast = moment === count - 1;
  useEffect(() => {
    if (!isPlaying || isLast || !active) return setPlaying(false);
    const timer = setTimeout(() => onMoment(moment + 1), PLAYBACK_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, moment, active]);
  const toggle = (): void => {
    if (isLast) onMoment(0);
    setPlaying(!isPlaying);
  };
  return (
    <div class="toolbar network-timeline">
      <button type="button" aria-label="Earlier" disabled={moment === 0} onClick={() => onMoment(moment - 1)}>
        ←
      </button>
      <button type="button" disabled={count < 2} onClick={toggle}>
        {isPlaying ? "Pause" : "Replay"}
      </button>
      <button type="button" aria-label="Later" disabled={isLast} onClick={() => onMoment(moment + 1)}>
        →
      </button>
      <input
        type="range"
        aria-label="History"
        min={0}
        max={count - 1}
        value={moment}
        disabled={count < 2}
        onInput={(event) => onMoment(event.currentTarget.valueAsNumber)}
      />
      <output aria-label="Moment">{caption}</output>
    </div>
  );
}

/** A network that has only weights opens on those of a unit that has some. */
function firstPick({ network, history }: Source): Unit | undefined {
  const [path] = network.paths;
  return path && network.range("Act")[1] === 0 && history.snapshots.length === 1 && path.values("Wt").some(Boolean)
    ? { layer: path.receiver, index: 0 }
    : undefined;
}

/** Give it a new `key` for each network. */
export function Viewer({ source, active }: { source: Source; active: boolean }) {
  const {
    network,
    history: { snapshots },
  } = source;
  const choices = useMemo(() => choicesOf(network), [network]);
  const [picked, setPicked] = useState(() => firstPick(source));
  const [key, setKey] = useState(picked ? "r.Wt" : "Act");
  const [{ showsRaster, fits, filter }, setOptions] = useState({ showsRaster: false, fits: false, filter: "" });
  const latest = snapshots.at(-1)!;
  // Looking back lasts until something new is recorded.
  const [past, setPast] = useState({ latest, moment: snapshots.length - 1 });
  const moment = past.latest === latest ? past.moment : snapshots.length - 1;
  const onMoment = (next: number): void => setPast({ latest, moment: next });
  const choice = choices.find((each) => each.key === key)!;
  const picture = useMemo(() => {
    const paths = network.paths.filter((path) => filter.trim() === "" || path.isTypeOrClass(filter));
    const values = readValues(snapshots[moment]!, choice, picked, paths);
    return { values, scale: scaleOf(source, choice, values, fits), picked, paths };
  }, [latest, moment, choice, picked, fits, filter]);

  const change = (changes: object): void => setOptions({ showsRaster, fits, filter, ...changes });
  const pick = (unit: Unit | undefined): void => {
    setPicked(unit);
    if (!unit) return;
    const { incoming, outgoing } = unit.layer;
    const name = choice.side ? choice.name : "Wt";
    const sends = choice.side === "s" ? outgoing.length > 0 : incoming.length === 0;
    if (incoming.length + outgoing.length > 0) setKey(`${sends ? "s" : "r"}.${name}`);
  };
  const choose = (next: string): void => {
    setKey(next);
    if (choices.find((each) => each.key === next)!.side) change({ showsRaster: false });
  };
  const toggleRaster = (): void => {
    if (choice.side) setKey("Act");
    change({ showsRaster: !showsRaster });
  };
  const { scale } = picture;
  const gradient = range(0, 5).map((stop) => `rgb(${colourAt(stop / 4)})`);
  return (
    <div class="network-viewer">
      <aside>
        <Variables choices={choices} chosen={choice} onChoose={choose} />
        <p class="hint">{choice.description}</p>
        <div class="network-legend">
          <span>{scale.min}</span>
          <i style={{ background: `linear-gradient(90deg, ${gradient})` }} />
          <span>{scale.max}</span>
        </div>
        <div>
          <button
            type="button"
            aria-pressed={fits}
            title="Fit the colours to the values that occur"
            onClick={() => change({ fits: !fits })}
          >
            Fit colours
          </button>{" "}
          <button type="button" aria-pressed={showsRaster} title="Units against time" onClick={toggleRaster}>
            Raster
          </button>
        </div>
        <input
          type="search"
          aria-label="Filter paths"
          placeholder="Paths of a type or class"
          value={filter}
          onInput={(event) => change({ filter: event.currentTarget.value })}
        />
        <output aria-label="Picked unit">
          {picked
            ? `Picked ${describeUnit(picked, key, picture).replace(/: no .*/, "")}`
            : "Click a unit to see its weights."}
        </output>
      </aside>
      <div>
        {showsRaster ? (
          <Raster
            layers={network.layers}
            snapshots={snapshots}
            moment={moment}
            variable={choice.name}
            scale={scale}
            onMoment={onMoment}
          />
        ) : (
          <Stage network={network} picture={picture} variable={key} onPick={pick} />
        )}
        <Timeline
          count={snapshots.length}
          moment={moment}
          caption={snapshots[moment]!.caption}
          active={active}
          onMoment={onMoment}
        />
      </div>
    </div>
  );
}
