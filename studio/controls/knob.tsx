import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp } from "../model/basics.ts";
import { nearestRaw } from "../model/quantities.ts";

export interface KnobProps {
  label: string;
  title?: string;
  value: number;
  min: number;
  max: number;
  /** What a double click gives. */
  initial: number;
  /** Where the arc starts. */
  origin?: number;
  /** A raw value in words. */
  format(raw: number): string;
  /** A raw value in the unit that is typed: Hz, ms, dB and so on. */
  measure(raw: number): number;
  tabIndex?: number;
  onChange(value: number): void;
  /** A drag or a run of keys is over. */
  onSettle?(): void;
}

const SWEEP = 1.5 * Math.PI;
const DRAG_PIXELS = 200;
const FINE = 0.2;

const pointAt = (share: number, radius: number): string => {
  const angle = (share - 0.5) * SWEEP;
  return `${(12 + radius * Math.sin(angle)).toFixed(2)} ${(12.5 - radius * Math.cos(angle)).toFixed(2)}`;
};

function arc(from: number, to: number): string {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  return `M${pointAt(low, 9.5)}A9.5 9.5 0 ${(high - low) * SWEEP > Math.PI ? 1 : 0} 1 ${pointAt(high, 9.5)}`;
}

/** Turned by dragging, by Left and Right, or by the wheel while it has the focus. Enter lets a value be typed. */
export function Knob(props: KnobProps) {
  const {
    label,
    title,
    value,
    min,
    max,
    initial,
    origin = min,
    format,
    measure,
    tabIndex = 0,
    onChange,
    onSettle,
  } = props;
  const [isTyping, setTyping] = useState(false);
  const ref = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const drag = useRef<{ x: number; y: number; value: number } | undefined>(undefined);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, [isTyping]);
  const set = (next: number): void => onChange(clamp(Math.round(next), min, max));
  const shareOf = (raw: number): number => clamp((raw - min) / (max - min), 0, 1);
  const coarse = Math.round((max - min) / 16) || 1;

  const onPointerMove = ({ clientX: x, clientY: y, shiftKey }: PointerEvent): void => {
    const last = drag.current;
    if (!last) return;
    const change = ((x - last.x + last.y - y) * (shiftKey ? FINE : 1) * (max - min)) / DRAG_PIXELS;
    drag.current = { x, y, value: clamp(last.value + change, min, max) };
    if (change !== 0) set(drag.current.value);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== ref.current || event.ctrlKey || event.metaKey || event.altKey) return;
    const step = event.shiftKey ? coarse : 1;
    const change = { ArrowRight: step, ArrowLeft: -step, PageUp: coarse, PageDown: -coarse }[event.key];
    if (change) set(value + change);
    else if (event.key === "Enter" && !event.shiftKey) setTyping(true);
    else if (event.key === "Delete" || event.key === "Backspace") set(initial);
    else return;
    event.preventDefault();
  };
  const onWheel = (event: WheelEvent): void => {
    if (document.activeElement !== ref.current) return;
    event.preventDefault();
    set(value - Math.sign(event.deltaY || event.deltaX) * (event.shiftKey ? coarse : 1));
  };
  const onFieldKey = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    const raw = event.key === "Enter" ? nearestRaw(field.current!.value, min, max, measure) : undefined;
    if (raw !== undefined && field.current!.value !== format(value)) set(raw);
    ref.current!.focus();
  };

  return (
    <div
      ref={ref}
      class="knob"
      role="slider"
      tabIndex={tabIndex}
      aria-label={label}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={value}
      aria-valuetext={format(value)}
      title={`${label}: ${format(value)} (${value})${title ? `\n${title}` : ""}`}
      onPointerDown={(event) => {
        if (event.button !== 0 || isTyping) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { x: event.clientX, y: event.clientY, value };
        onSettle?.();
      }}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => {
        drag.current = undefined;
        onSettle?.();
      }}
      onDblClick={({ clientX }) => {
        const isOnDial = clientX < ref.current!.firstElementChild!.getBoundingClientRect().right;
        if (isOnDial) set(initial);
        else setTyping(true);
      }}
      onKeyDown={onKeyDown}
      onWheel={onWheel}
      onBlur={onSettle}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path class="knob-track" d={arc(0, 1)} />
        <path class="knob-arc" d={arc(shareOf(origin), shareOf(value))} />
        <path class="knob-hand" d={`M${pointAt(shareOf(value), 2)}L${pointAt(shareOf(value), 7)}`} />
      </svg>
      <span class="cell-name">{label}</span>
      {isTyping ? (
        <input
          ref={field}
          aria-label={`${label}, typed`}
          defaultValue={format(value)}
          onKeyDown={onFieldKey}
          onBlur={() => setTyping(false)}
        />
      ) : (
        <span class="cell-value">{format(value)}</span>
      )}
    </div>
  );
}
