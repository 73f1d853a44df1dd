import { useValue } from "../../controls/index.ts";
import { clamp } from "../../model/basics.ts";
import type { Value } from "../../model/value.ts";

export interface SplitterProps {
  label: string;
  /** The percentage of the parent that lies before it. */
  share: Value<number>;
  orientation: "horizontal" | "vertical";
}

const [LEAST, MOST] = [12, 80];

export function Splitter({ label, share, orientation }: SplitterProps) {
  const set = (percent: number): void => share.set(clamp(Math.round(percent * 10) / 10, LEAST, MOST));
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={useValue(share)}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
        if (!currentTarget.hasPointerCapture(pointerId)) return;
        const { left, top, width, height } = currentTarget.parentElement!.getBoundingClientRect();
        set(100 * (orientation === "vertical" ? (clientX - left) / width : (clientY - top) / height));
      }}
      onKeyDown={(event) => {
        const change = { ArrowLeft: -2, ArrowUp: -2, ArrowRight: 2, ArrowDown: 2 }[event.key];
        if (!change) return;
        event.preventDefault();
        set(share.get() + change);
      }}
    />
  );
}
