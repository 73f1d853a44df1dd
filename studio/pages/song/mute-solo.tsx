import { keepFocus } from "../../controls/command-button.tsx";
import { useStudio, useValue } from "../../controls/index.ts";
import { toggleSolo } from "../../model/play-commands.ts";
import { toggleMute } from "../../model/rack-commands.ts";
import { instrumentName } from "../../model/voices.ts";

export function MuteSolo({ instrument, tabIndex }: { instrument: number; tabIndex?: number }) {
  const { editor, transport } = useStudio();
  const patch = useValue(editor.state, ({ song }) => song.patch);
  const isSolo = useValue(transport.solo).includes(instrument);
  const button = (action: string, pressed: boolean, onClick: () => void) => (
    <button
      type="button"
      class={action.toLowerCase()}
      title={action}
      aria-label={`${action} ${instrumentName(patch, instrument)}`}
      aria-pressed={pressed}
      tabIndex={tabIndex}
      onMouseDown={keepFocus}
      onClick={onClick}
    >
      {action[0]}
    </button>
  );
  return (
    <span class="mute-solo">
      {button("Mute", patch[instrument]?.mute === true, () => toggleMute(editor, instrument))}
      {button("Solo", isSolo, () => toggleSolo(transport, instrument))}
    </span>
  );
}
