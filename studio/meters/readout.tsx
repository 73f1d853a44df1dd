import type { ComponentChildren } from "preact";

export interface ReadoutProps {
  label: string;
  title?: string;
  alarm?: boolean;
  children: ComponentChildren;
}

export function Readout({ label, title, alarm, children }: ReadoutProps) {
  return (
    <span class={alarm ? "readout alarm" : "readout"} title={title}>
      <span class="hint">{label}</span>
      <output aria-label={label} aria-live="off">
        {children}
      </output>
    </span>
  );
}
