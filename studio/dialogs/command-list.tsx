import { useState } from "preact/hooks";
import { useStudio, useValue } from "../controls/index.ts";
import { Picker } from "../controls/picker.tsx";
import { type Command, keyName } from "../model/commands.ts";
import { PAGES } from "../shell/pages.ts";

const SCOPES: Record<string, string> = { score: "in the score", notes: "in the notes", rack: "in the units", song: "" };

const whereOf = ({ scope = "song" }: Command): string =>
  SCOPES[scope] ?? `on ${PAGES.find(({ id }) => id === scope)?.title ?? scope}`;

/** Runs any command, and changes its key. */
export function CommandList() {
  const { commands } = useStudio();
  const [waiting, setWaiting] = useState<Command>();
  const [report, setReport] = useState("");
  useValue(commands.keymap);

  const remap = (command: Command, key: string | undefined): void => {
    const losers = commands.remap(command.id, key).map(({ title }) => `"${title}"`);
    setReport(losers.length > 0 ? `${key} no longer does ${losers.join(" or ")}.` : "");
  };
  const onKeyDown = (event: KeyboardEvent, item: { command: Command } | undefined): void => {
    const key = keyName(event);
    if (!waiting && key !== "F2") return;
    event.preventDefault();
    if (!waiting) setWaiting(item?.command);
    else if (key) {
      setWaiting(undefined);
      if (key !== "Escape") commands.attempt(() => remap(waiting, key === "Backspace" ? undefined : key));
    }
  };
  const items = useValue(commands.all).map((command) => {
    const keys = commands.keysOf(command);
    const change = (event: Event): void => {
      event.stopPropagation();
      setWaiting(command);
    };
    const aside = (
      <button
        type="button"
        class="quiet keys"
        tabIndex={-1}
        title="Change the key"
        onClick={change}
        onDblClick={change}
      >
        {command === waiting ? (
          "Press a key…"
        ) : keys.length === 0 ? (
          <i>set a key</i>
        ) : (
          keys.map((key) => <kbd key={key}>{key}</kbd>)
        )}
      </button>
    );
    return { name: command.title, detail: whereOf(command), words: `${command.id} ${keys.join(" ")}`, aside, command };
  });
  const help = waiting
    ? `Press the new key for "${waiting.title}". Backspace leaves it without one, and Escape as it is.`
    : report || "Enter runs a command. F2, or a click on its keys, changes them.";
  return (
    <Picker<(typeof items)[number]>
      title="Commands and keys"
      items={items}
      onChoose={({ command }) => commands.run(command.id)}
      onKeyDown={onKeyDown}
      footer={() => (
        <span class="hint" role="status">
          {help}
        </span>
      )}
    />
  );
}
