import { useEffect } from "preact/hooks";
import { keepFocus } from "../controls/command-button.tsx";
import { Icon, useStudio, useValue } from "../controls/index.ts";
import type { Message } from "../model/messages.ts";

const MS_PER_CHARACTER = 50;
const LEAST_MS = 3000;

function Toast({ message }: { message: Message }) {
  const { messages, commands } = useStudio();
  const { kind, text, action } = message;
  const dismiss = (): void => messages.dismiss(message);
  useEffect(() => {
    if (kind === "error" || action) return undefined;
    const timer = setTimeout(dismiss, LEAST_MS + MS_PER_CHARACTER * text.length);
    return () => clearTimeout(timer);
  }, [message]);
  const act = (): void => {
    dismiss();
    commands.attempt(action!.run);
  };
  return (
    <div class={`toast ${kind}`} role={kind === "error" ? "alert" : "status"}>
      <p>{text}</p>
      {action && (
        <button type="button" onMouseDown={keepFocus} onClick={act}>
          {action.title}
        </button>
      )}
      <button type="button" class="quiet" aria-label="Dismiss" onMouseDown={keepFocus} onClick={dismiss}>
        <Icon name="close" />
      </button>
    </div>
  );
}

export function MessageList() {
  const shown = useValue(useStudio().messages.shown);
  return (
    <div class="toasts">
      {shown.map((message) => (
        <Toast key={message.text} message={message} />
      ))}
    </div>
  );
}
