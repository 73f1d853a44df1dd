import "./score/score.css";
import "./rack/rack.css";
import { useMemo, useRef } from "preact/hooks";
import { useCommands, useValue } from "../../controls/index.ts";
import { clamp } from "../../model/basics.ts";
import { scoped } from "../../model/commands.ts";
import type { PageProps } from "../page.ts";
import { InstrumentPane } from "./rack/instrument-pane.tsx";
import { ScorePane } from "./score/score-pane.tsx";
import { Splitter } from "./splitter.tsx";

/** The rack gets room for an oscillator's six knobs in a row, and the score the rest. */
const RACK_PIXELS = 680;
const usualSplit = (): number => clamp(Math.floor(100 * (1 - RACK_PIXELS / innerWidth)), 50, 56);

export default function SongPage({ studio }: PageProps) {
  const ref = useRef<HTMLDivElement>(null);
  const split = useMemo(() => studio.store.value("score-width", 1, usualSplit()), []);
  const focus = (selector: string) => (): void => ref.current!.querySelector<HTMLElement>(selector)?.focus();
  useCommands(
    scoped("song", [
      ["view.order", "Go to the order list", ["F2"], focus(".order")],
      ["view.notes", "Go to the notes", ["F3"], focus(".notes")],
      ["view.rack", "Go to the units", ["F4"], focus(".unit[aria-current=true], .rack:not(:has(.unit))")],
      ["unit.label", "Label the unit", ["Alt+R"], focus(".unit[aria-current=true] .unit-label")],
      ["instrument.rename", "Rename the instrument", ["Alt+Shift+R"], focus(".instrument-name")],
    ]).map((command) => ({ ...command, whileTyping: true })),
  );
  return (
    <div ref={ref} class="song-page" style={{ "--split": `${useValue(split)}%` }}>
      <ScorePane />
      <Splitter label="Width of the score" share={split} orientation="vertical" />
      <InstrumentPane />
    </div>
  );
}
