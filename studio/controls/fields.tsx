import { useState } from "preact/hooks";
import { clamp } from "../model/basics.ts";
import { useStudio } from "./hooks.ts";

export interface TextFieldProps {
  label: string;
  value: string;
  placeholder?: string;
  class?: string;
  id?: string;
  tabIndex?: number;
  onChange(value: string): void;
}

/** Hands the focus back to the place of work. */
export function leaveField(field: HTMLElement): void {
  const home = field.parentElement?.closest<HTMLElement>("[tabindex]");
  (home?.querySelector<HTMLElement>("[data-home]") ?? home)?.focus({ preventScroll: true });
  field.blur();
}

/** What is typed counts on Enter or on leaving, and Escape drops it. */
function useDraft(value: string, commit: (text: string) => void) {
  const { commands } = useStudio();
  const [draft, setDraft] = useState<string>();
  type FieldEvent = Event & { currentTarget: HTMLInputElement };
  return {
    value: draft ?? value,
    onInput: (event: FieldEvent) => setDraft(event.currentTarget.value),
    onChange({ currentTarget: field }: FieldEvent) {
      setDraft(undefined);
      if (field.value !== value) commands.attempt(() => commit(field.value));
    },
    onKeyDown(event: KeyboardEvent & FieldEvent) {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      if (event.key === "Escape") event.currentTarget.value = value;
      leaveField(event.currentTarget);
      setDraft(undefined);
    },
  };
}

export function TextField({ label, value, onChange, ...rest }: TextFieldProps) {
  return (
    <input type="text" aria-label={label} title={label} spellcheck={false} {...rest} {...useDraft(value, onChange)} />
  );
}

export interface NumberFieldProps {
  label: string;
  /** A longer name, for the tip. */
  title?: string;
  value: number;
  min: number;
  max: number;
  onChange(value: number): void;
}

/** A labelled whole number. */
export function NumberField({ label, title, value, min, max, onChange }: NumberFieldProps) {
  const draft = useDraft(String(value), (text) => text !== "" && onChange(clamp(Math.round(Number(text)), min, max)));
  return (
    <label class="number-field" title={title}>
      {label}
      <input type="number" min={min} max={max} style={{ "--digits": String(max).length }} {...draft} />
    </label>
  );
}
