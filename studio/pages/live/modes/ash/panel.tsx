import type { EditorView } from "@codemirror/view";
import { useEffect, useReducer, useState } from "preact/hooks";
import { listCommands, type Process } from "timbrel/live";
import { Icon, NumberField, useStudio } from "../../../../controls/index.ts";
import type { Place, PlacedCommand, Player } from "./player.ts";

const MOST_LISTED = 40;
const HELP = listCommands();
const GROUPS = [...new Set(HELP.map(({ group }) => group))];

interface Props {
  player: Player;
  view: EditorView;
}

/** Its name or else its first line, and the instruments that it names. */
function describe(process: Process, { state: { doc } }: EditorView, instruments: string[]): [string, string] {
  const commands = process.program.flat(8).filter((item) => typeof item === "function") as PlacedCommand[];
  const { from } = commands[0]?.place ?? (process.group as Place);
  const sounds = instruments.filter((each) => commands.some(({ name }) => name.replace(/^@|-note$/g, "") === each));
  return [process.name ?? `line ${doc.lineAt(Math.min(doc.length, from)).number}`, sounds.join(" ")];
}

function Processes({ player, view }: Props) {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(redraw, 100);
    return () => clearInterval(timer);
  }, []);
  const { vm } = player;
  const processes = vm?.processes ?? [];
  const bpm = Math.round(vm?.bpm ?? player.bpm.get());
  return (
    <section aria-label="Processes">
      <header class="ash-row">
        <h3>Processes</h3>
        <span class="spacer" />
        <NumberField label="Live BPM" value={bpm} min={20} max={999} onChange={(value) => player.setTempo(value)} />
      </header>
      {processes.length === 0 && (
        <p class="hint">
          Nothing is playing. <kbd>Ctrl+Enter</kbd> runs the block at the cursor, from the next beat.
        </p>
      )}
      <ul class="ash-processes">
        {processes.slice(0, MOST_LISTED).map((process) => {
          const [title, sounds] = describe(process, view, vm!.instrumentNames);
          return (
            <li key={process.id} class="ash-row">
              <button type="button" aria-label={`Stop ${title}`} title="Stop" onClick={() => vm!.stop(process)}>
                <Icon name="stop" />
              </button>
              <b>{title}</b>
              <code>{sounds}</code>
            </li>
          );
        })}
      </ul>
      {processes.length > MOST_LISTED && <p class="hint">and {processes.length - MOST_LISTED} more</p>}
    </section>
  );
}

export function Panel({ player, view }: Props) {
  const { commands } = useStudio();
  const [beats, setBeats] = useState(32);
  // Enough for sixteenths and triplets, and few enough to edit.
  const [rows, setRows] = useState(12);
  return (
    <>
      <Processes player={player} view={view} />
      <section aria-label="Commands" class="ash-commands">
        <h3>Commands</h3>
        {GROUPS.map((group) => (
          <details key={group}>
            <summary>{group}</summary>
            {HELP.filter((help) => help.group === group).map(({ usage, about }) => (
              <p key={usage} class="ash-help">
                <b>{usage}</b>
                <span>{about.replaceAll("`", "")}</span>
              </p>
            ))}
          </details>
        ))}
      </section>
      <div class="ash-row ash-freeze">
        <button
          type="button"
          onClick={() => commands.attempt(async () => player.freeze(view.state.doc.toString(), beats, rows))}
        >
          Freeze into a song
        </button>
        <NumberField label="Beats" value={beats} min={1} max={1024} onChange={setBeats} />
        <NumberField label="Rows" title="Rows per beat" value={rows} min={1} max={96} onChange={setRows} />
      </div>
    </>
  );
}
