import { useEffect, useMemo, useReducer, useState } from "preact/hooks";
import { chooseFile, useValue } from "../../controls/index.ts";
import { messageOf } from "../../model/basics.ts";
import { storedTaste } from "../evolve/stored-taste.ts";
import type { PageProps } from "../page.ts";
import { Conditioning, fileSource, SCHEDULES, type Source, tasteSource } from "./sources.ts";
import { Viewer } from "./viewer.tsx";
import "./network.css";

type Shown = "conditioning" | "taste" | "file";

const RUNS = [
  ["One event", 1],
  ["One trial", 20],
  ["Ten trials", 200],
] as const;

function Experiment({ conditioning, onRun, onReset }: { conditioning: Conditioning; onRun(): void; onReset(): void }) {
  const { environment } = conditioning.experiment;
  const run = (events: number): void => {
    conditioning.run(events);
    onRun();
  };
  return (
    <>
      <select
        aria-label="Trials"
        title="What happens from the next trial on"
        value={Object.keys(SCHEDULES).find((name) => SCHEDULES[name] === environment.schedule)}
        onChange={(event) => Object.assign(environment, { schedule: SCHEDULES[event.currentTarget.value] })}
      >
        {Object.keys(SCHEDULES).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      {RUNS.map(([title, events]) => (
        <button key={title} type="button" onClick={() => run(events)}>
          {title}
        </button>
      ))}
      <button type="button" onClick={onReset}>
        Start over
      </button>
    </>
  );
}

export default function NetworkView({ studio, active, arrival }: PageProps) {
  const [shown, setShown] = useState<Shown>("conditioning");
  const [conditioning, setConditioning] = useState(() => new Conditioning());
  const [opened, setOpened] = useState<{ name: string; source: Source }>();
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  // Replaying the answers takes a moment, so it waits until the taste is in view.
  const stored = useValue(storedTaste(studio), (taste) => (active && shown === "taste" ? taste : undefined));
  const taste = useMemo(() => {
    try {
      return stored && tasteSource(stored);
    } catch (error) {
      return messageOf(error);
    }
  }, [stored]);

  const open = (file: File | undefined): void =>
    void studio.commands.attempt(async () => {
      if (!file) return;
      setOpened({ name: file.name, source: await fileSource(file) });
      setShown("file");
    });
  useEffect(() => {
    if (arrival?.kind === "drop") open(arrival.file);
    else if (arrival?.text === "taste") setShown("taste");
  }, [arrival]);

  const source = { conditioning, taste, file: opened?.source }[shown];
  const key = useMemo(() => Symbol(), [source]);
  const tabs = Object.entries({ conditioning: "Conditioning", taste: "Taste", ...(opened && { file: opened.name }) });
  return (
    <div class="network-page">
      <div class="toolbar">
        {tabs.map(([id, title]) => (
          <button key={id} type="button" aria-pressed={id === shown} onClick={() => setShown(id as Shown)}>
            {title}
          </button>
        ))}
        <button
          type="button"
          class="quiet"
          title="An emergent .wts or .wts.gz file, which can also be dropped here"
          onClick={async () => open(await chooseFile())}
        >
          Open a weight file…
        </button>
        <span class="spacer" />
        {shown === "conditioning" && (
          <Experiment conditioning={conditioning} onRun={redraw} onReset={() => setConditioning(new Conditioning())} />
        )}
      </div>
      {typeof source === "object" ? (
        <Viewer key={key} source={source} active={active} />
      ) : (
        <p class="empty">{source}</p>
      )}
    </div>
  );
}
