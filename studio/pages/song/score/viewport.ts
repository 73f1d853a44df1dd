import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { clamp, isSame } from "../../../model/basics.ts";

/** In pixels. The style sheet gets them from here. */
export const LINE = 18;
export const COLUMN = 55;
export const GUTTER = 48;
export const HEADER = 42;

export interface Viewport {
  lines: [from: number, to: number];
  tracks: [from: number, to: number];
}

/** Enough beyond the edges that scrolling shows no gap. */
const SPARE_LINES = 6;

/** The lines and tracks of a scrolling grid that can be seen. Only those are in the page. */
export function useViewport(ref: RefObject<HTMLElement | null>): [Viewport, measure: () => void] {
  const [viewport, setViewport] = useState<Viewport>({ lines: [0, 0], tracks: [0, 0] });
  const measure = (): void => {
    if (!ref.current) return;
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = ref.current;
    const next: Viewport = {
      lines: [
        Math.max(0, Math.floor(scrollTop / LINE) - SPARE_LINES),
        Math.ceil((scrollTop + clientHeight) / LINE) + SPARE_LINES,
      ],
      tracks: [Math.max(0, Math.floor(scrollLeft / COLUMN) - 1), Math.ceil((scrollLeft + clientWidth) / COLUMN) + 1],
    };
    setViewport((old) => (isSame(old, next) ? old : next));
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, []);
  return [viewport, measure];
}

/** Scrolls until a cell is at least `margin` pixels from the top and the bottom, or else in the middle. */
export function reveal(grid: HTMLElement, track: number, line: number, header: number, margin: number): void {
  const room = grid.clientHeight - header - LINE;
  const kept = Math.min(margin, room / 2);
  grid.scrollTop = clamp(grid.scrollTop, line * LINE - room + kept, line * LINE - kept);
  grid.scrollLeft = clamp(grid.scrollLeft, GUTTER + (track + 1) * COLUMN - grid.clientWidth, track * COLUMN);
}
