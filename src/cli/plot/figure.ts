import { Canvas, type Colour, INK } from "./canvas.ts";

export type Range = readonly [low: number, high: number];

export interface Axis {
  label: string;
  /** Each with its place, from 0 to 1. */
  ticks: readonly { text: string; place: number }[];
}

export interface Panel {
  title: string;
  seconds: Range;
  vertical: Axis;
  /** What the colours stand for. */
  unit: string;
  range: Range;
  /** Both places run from 0 to 1, the second upwards. NaN is left blank. */
  valueAt(across: number, up: number): number;
}

const MARGIN = { left: 100, right: 130, top: 44, bottom: 64 };
export const PANEL_HEIGHT = 320;
const BAR_WIDTH = 16;
const TICK = 6;
const BLANK: Colour = [236, 236, 240];
/** Lightness rises throughout, so it reads in grey and to the colour-blind too. */
const RAMP = [
  [8, 6, 28],
  [62, 22, 110],
  [150, 40, 112],
  [226, 86, 62],
  [250, 170, 40],
  [252, 250, 190],
];

function colourOf(share: number): Colour {
  if (Number.isNaN(share)) return BLANK;
  const place = Math.min(Math.max(share, 0), 1) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[stop]!.map((from, part) => from + (RAMP[stop + 1]![part]! - from) * (place - stop));
}

/** Up to about `count` ticks at round numbers. */
export function linearAxis(label: string, [low, high]: Range, count = 6, leastStep = 0): Axis {
  const rough = Math.max((high - low) / count, leastStep);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough)!;
  const ticks = [];
  for (let at = Math.ceil(low / step - 1e-9); at * step <= high + 1e-9 * step; at++) {
    const value = Number((at * step).toPrecision(10));
    const isExtreme = value !== 0 && (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-3);
    ticks.push({ text: isExtreme ? value.toExponential() : String(value), place: (value - low) / (high - low) });
  }
  return { label, ticks };
}

/** For rows whose frequencies rise, evenly or not. */
export function frequencyAxis(rowsHz: readonly number[]): Axis {
  const ticks: { text: string; place: number }[] = [];
  for (const hertz of [50, 100, 200, 500, 1000, 2000, 3000, 5000, 7000, 10_000, 15_000, 20_000, 30_000, 40_000]) {
    const above = rowsHz.findIndex((each) => each >= hertz);
    if (above < 1) continue;
    const place = (above + 0.5 - (rowsHz[above]! - hertz) / (rowsHz[above]! - rowsHz[above - 1]!)) / rowsHz.length;
    if (place - (ticks.at(-1)?.place ?? -1) > 0.07) ticks.push({ text: String(hertz), place });
  }
  return ticks.length > 1
    ? { label: "frequency (Hz)", ticks }
    : linearAxis("frequency (Hz)", [rowsHz[0]!, rowsHz.at(-1)! + 1]);
}

function drawPanel(canvas: Canvas, panel: Panel, left: number, top: number, width: number): void {
  const [bottom, right, middle] = [top + PANEL_HEIGHT, left + width, top + PANEL_HEIGHT / 2];
  const [low, high] = panel.range[1] > panel.range[0] ? panel.range : [panel.range[0] - 1, panel.range[0] + 1];
  const bar = right + 14;
  for (let y = 0; y < PANEL_HEIGHT; y++) {
    const up = 1 - (y + 0.5) / PANEL_HEIGHT;
    for (let x = 0; x < width; x++)
      canvas.fill(left + x, top + y, 1, 1, colourOf((panel.valueAt((x + 0.5) / width, up) - low) / (high - low)));
    canvas.fill(bar, top + y, BAR_WIDTH, 1, colourOf(up));
  }
  canvas.write(panel.title, left, top - 20);
  canvas.fill(left - 1, top, 1, PANEL_HEIGHT + 1, INK);
  canvas.fill(left, bottom, width, 1, INK);
  const time = linearAxis("time (s)", panel.seconds, width / 90);
  for (const { text, place } of time.ticks) {
    canvas.fill(left + place * (width - 1), bottom, 1, TICK, INK);
    canvas.write(text, left + place * width, bottom + 18, { align: 0.5 });
  }
  canvas.write(time.label, left + width / 2, bottom + 44, { align: 0.5 });
  for (const { text, place } of panel.vertical.ticks) {
    canvas.fill(left - TICK, bottom - place * PANEL_HEIGHT, TICK, 1, INK);
    canvas.write(text, left - TICK - 3, bottom - place * PANEL_HEIGHT, { align: 1 });
  }
  canvas.write(panel.vertical.label, left - MARGIN.left + 16, middle, { align: 0.5, upright: true });
  for (const { text, place } of linearAxis("", [low, high]).ticks) {
    canvas.fill(bar + BAR_WIDTH, bottom - place * PANEL_HEIGHT, TICK, 1, INK);
    canvas.write(text, bar + BAR_WIDTH + TICK + 3, bottom - place * PANEL_HEIGHT);
  }
  canvas.write(panel.unit, right + MARGIN.right - 20, middle, { align: 0.5, upright: true });
}

/** A PNG of panels that are each `width` pixels wide, one above the other or side by side. */
export function drawFigure(panels: readonly Panel[], width: number, layout: "stacked" | "beside"): Uint8Array {
  const [cellWidth, cellHeight] = [MARGIN.left + width + MARGIN.right, MARGIN.top + PANEL_HEIGHT + MARGIN.bottom];
  const columns = layout === "beside" ? panels.length : 1;
  const canvas = new Canvas(columns * cellWidth, (panels.length / columns) * cellHeight);
  for (const [index, panel] of panels.entries()) {
    drawPanel(
      canvas,
      panel,
      (index % columns) * cellWidth + MARGIN.left,
      Math.floor(index / columns) * cellHeight + MARGIN.top,
      width,
    );
  }
  return canvas.toPng();
}
