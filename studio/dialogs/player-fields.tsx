import type { OperatingSystem } from "timbrel/export";
import { useValue } from "../controls/index.ts";
import type { Value } from "../model/value.ts";

export interface PlayerSettings {
  os: OperatingSystem;
  streaming: boolean;
  pcm16: boolean;
  rowSync: boolean;
}

export const USUAL_SETTINGS: PlayerSettings = { os: "linux", streaming: false, pcm16: false, rowSync: false };

export function PlayerFields({ settings }: { settings: Value<PlayerSettings> }) {
  const values = useValue(settings);
  const flag = (name: "streaming" | "pcm16" | "rowSync", label: string, title: string) => (
    <label title={title}>
      <input
        type="checkbox"
        checked={values[name]}
        onChange={() => settings.set({ ...values, [name]: !values[name] })}
      />
      {label}
    </label>
  );
  return (
    <div class="player-options">
      {flag(
        "streaming",
        "Fast, not small",
        "For WebAssembly and JavaScript: the compiled engine, which plays as it renders",
      )}
      {flag("pcm16", "16-bit output", "In place of floats")}
      {flag("rowSync", "Row sync", "Starts each group of sync values with the row")}
      <label>
        Assembly for
        <select
          value={values.os}
          onChange={({ currentTarget }) => settings.set({ ...values, os: currentTarget.value as OperatingSystem })}
        >
          <option value="windows">Windows</option>
          <option value="linux">Linux</option>
          <option value="darwin">macOS</option>
        </select>
      </label>
    </div>
  );
}
