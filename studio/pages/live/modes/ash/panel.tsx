import type { EditorView } from "@codemirror/view";
import { useEffect, useReducer, useState } from "preact/hooks";
import { listCommands, type Process } from "timbrel/live";
import { Icon, NumberField, useStudio } from "../../../../controls/index.ts";
import type { Place, Player } from "./player.ts";

const MOST_LISTED = 40;
const HELP = listCommands();
const GROUPS = [...new Set(HELP.map(({ group }) => group))];

interface Props {
  player: Player;
  view: EditorView;
}

/** The names of the commands in a process's list, which `Player` has wrapped in functions. */
function summarize({ program }: Process): string {
  const names = program.flat(8).map((item) => (typeof item === "function" ? item.name : ""));
  return [...new Set(names.filter((name) => /^@(?!wait|mtof|[lsg]et\b|[^a-z])/.test(name)))].join(" ");
}

function Processes({ player, view }: Props) {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(redraw, 100);
    return () => clearInterval(timer);
  }, []);
  const { vm } = player;
  const processes = vm?.processes ?? [];
  const { doc } = view.state;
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
          const title =
            process.name ?? `line ${doc.lineAt(Math.min(doc.length, (process.group as Place).from)).number}`;
          return (
            <li key={process.id} class="ash-row">
              <button type="button" aria-label={`Stop ${title}`} title="Stop" onClick={() => vm!.stop(process)}>
                <Icon name="stop" />
              </button>
              <b>{title}</b>
              <code>{summarize(process)}</code>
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
      <div class="ash-row">
        <button
          type="button"
          onClick={() => commands.attempt(async () => player.freeze(view.state.doc.toString(), beats))}
        >
          Freeze into a song
        </button>
        <NumberField label="Beats" value={beats} min={1} max={1024} onChange={setBeats} />
      </div>
    </>
  );
}
