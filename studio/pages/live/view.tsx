import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { decodeProgram } from "timbrel/live";
import { LIMITS } from "timbrel/song";
import { CommandButton, useCommands, useValue } from "../../controls/index.ts";
import type { Arrival, PageProps } from "../page.ts";
import { Desk } from "./desk.ts";
import { MODES, modeOfFile } from "./modes.ts";
import "./live.css";

/** A link's text is the language's id, a new line and the program. */
async function readArrival(arrival: Arrival): Promise<{ id: string; text: string }> {
  if (arrival.kind === "link") {
    const [id = "", ...lines] = arrival.text.split("\n");
    return { id, text: lines.join("\n") };
  }
  if (arrival.file.size > LIMITS.fileBytes) throw new Error(`${arrival.file.name} is too large to be a program.`);
  return { id: modeOfFile(arrival.file)!.id, text: decodeProgram(new Uint8Array(await arrival.file.arrayBuffer())) };
}

function Examples({ desk }: { desk: Desk }) {
  const drafts = useValue(desk.drafts).map((text) => ({ title: text.trim().split("\n")[0]!.slice(0, 40), text }));
  const { examples } = desk.language;
  const options = [...examples, ...drafts].map(({ title }, index) => (
    <option key={index} value={index}>
      {title}
    </option>
  ));
  return (
    <select
      aria-label="Examples"
      value=""
      onChange={({ currentTarget }) => {
        const { text } = [...examples, ...drafts][Number(currentTarget.value)]!;
        currentTarget.value = "";
        desk.open(text);
      }}
    >
      <option value="" hidden>
        Examples
      </option>
      {options.slice(0, examples.length)}
      {drafts.length > 0 && <optgroup label="What you had before">{options.slice(examples.length)}</optgroup>}
    </select>
  );
}

function Messages({ desk }: { desk: Desk }) {
  const lines = useValue(desk.lines);
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void list.current!.scrollTo(0, list.current!.scrollHeight), [lines]);
  return (
    <div ref={list} class="live-messages" role="log" aria-label="Output">
      {lines.length === 0 && <p class="hint">What the program prints, and its mistakes, appear here.</p>}
      {lines.map(({ text, kind, count }, index) => (
        <p key={index} class={`live-${kind}`}>
          {text} {count > 1 && <span class="hint">× {count}</span>}
        </p>
      ))}
    </div>
  );
}

function Workspace({ desk, active }: { desk: Desk; active: boolean }) {
  const { view, session } = desk;
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    holder.current!.replaceChildren(view.dom);
    view.focus();
  }, [view]);
  return (
    <div class="live-workspace">
      <div ref={holder} class="live-editor" />
      <Messages desk={desk} />
      {session.Panel && <aside class="live-panel">{active && <session.Panel view={view} />}</aside>}
    </div>
  );
}

export default function LivePage({ studio, active, arrival }: PageProps) {
  const desks = useMemo(() => new Map<string, Promise<Desk>>(), []);
  const [shown, setShown] = useState<{ id: string; desk: Desk }>();
  const desk = shown?.desk;

  async function show(id: string): Promise<Desk> {
    const mode = MODES.find((each) => each.id === id);
    if (!mode) throw new Error("This link is for a language that this Timbrel does not have.");
    const loading = desks.get(id) ?? mode.load().then((module) => new Desk(studio, id, module.default));
    desks.set(id, loading);
    setShown({ id, desk: await loading });
    studio.store.write("live.mode", 1, id);
    return loading;
  }

  useEffect(() => {
    const last = MODES.find(({ id }) => id === studio.store.read("live.mode", 1)) ?? MODES[0]!;
    studio.commands.attempt(async () => {
      await show(last.id);
      if (!arrival) return;
      const { id, text } = await readArrival(arrival);
      (await show(id)).open(text);
    });
  }, [arrival]);

  const stopAll = async (): Promise<void> => {
    for (const each of desks.values()) (await each).session.stop();
  };
  const command = (id: string, title: string, keys: string[], run: () => unknown) => ({
    id: `live.${id}`,
    title,
    keys,
    run,
    scope: "live",
    whileTyping: true,
  });
  useCommands([
    command("run-block", "Run the block at the cursor", ["Ctrl+Enter"], () => desk?.evaluate("block")),
    command("run-all", "Run the whole program", ["Ctrl+Shift+Enter"], () => desk?.evaluate("all")),
    command("stop", "Stop the live program", ["Ctrl+."], stopAll),
    command(
      "share",
      "Copy a link to the live program",
      [],
      () => shown && studio.share("live", `${shown.id}\n${desk!.text}`),
    ),
  ]);

  return (
    <>
      <div class="toolbar">
        {MODES.length > 1 &&
          MODES.map(({ id, title }) => (
            <button
              key={id}
              type="button"
              aria-pressed={id === shown?.id}
              onClick={() => studio.commands.attempt(() => show(id))}
            >
              {title}
            </button>
          ))}
        <CommandButton id="live.run-all" icon="play" class="primary" disabled={!desk}>
          Run all
        </CommandButton>
        <CommandButton id="live.run-block" disabled={!desk}>
          Run block
        </CommandButton>
        <CommandButton id="live.stop" icon="stop">
          Stop all
        </CommandButton>
        {desk && <Examples desk={desk} />}
        <span class="spacer" />
        <CommandButton id="live.share" disabled={!desk}>
          Share program
        </CommandButton>
      </div>
      {desk && <Workspace key={shown.id} desk={desk} active={active} />}
    </>
  );
}
