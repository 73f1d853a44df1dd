import { clamp } from "../../../model/basics.ts";

interface Props {
  label: string;
  title: string;
  value: number;
  tabIndex: number;
  onChange(value: number): void;
}

/** Left and Right change a switch as they do a knob. */
function stepper({ value, onChange }: Props, min: number, max: number) {
  return (event: KeyboardEvent): void => {
    const change = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!change || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    onChange(clamp(value + change, min, max));
  };
}

export function Toggle(props: Props) {
  const { label, title, value, tabIndex, onChange } = props;
  return (
    <button
      type="button"
      class="toggle"
      data-name={label}
      title={title}
      tabIndex={tabIndex}
      aria-pressed={value === 1}
      onKeyDown={stepper(props, 0, 1)}
      onClick={() => onChange(value === 1 ? 0 : 1)}
    >
      {label}
    </button>
  );
}

/** `labels` name the values from `min` up. */
export function Choice(props: Props & { min: number; labels: readonly string[] }) {
  const { label, title, value, min, labels, tabIndex, onChange } = props;
  const step = stepper(props, min, min + labels.length - 1);
  return (
    <label class="cell choice" title={title}>
      <span class="cell-name">{label}</span>
      <select
        aria-label={label}
        value={value}
        tabIndex={tabIndex}
        onChange={({ currentTarget }) => onChange(Number(currentTarget.value))}
        onKeyDown={(event) => {
          step(event);
          if (event.key !== "Enter") return;
          event.preventDefault();
          event.currentTarget.showPicker?.();
        }}
      >
        {labels.map((text, index) => (
          <option key={text} value={min + index}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
