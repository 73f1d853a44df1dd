import { TRACKING, TUNED_DELAY } from "./unit-edits.ts";

/** Reads "440", "1.2 kHz", "1,5 s", "-inf" or "3/4". Kilohertz come out as hertz, and seconds as milliseconds. */
export function parseQuantity(text: string): number | undefined {
  const clean = text.trim().toLowerCase().replace("−", "-").replace(",", ".");
  const [, sign, number, divisor = "1", unit = ""] =
    /^([+-]?)(\d+\.?\d*|\.\d+|inf|∞)(?:\/([1-9]\d*))?\s*(.*)$/.exec(clean) ?? [];
  if (number === undefined) return undefined;
  const size = /inf|∞/.test(number) ? Infinity : Number(number) / Number(divisor);
  return (sign === "-" ? -size : size) * (/^(k|s$|sec)/.test(unit) ? 1000 : 1);
}

/** The raw value that comes nearest to what was typed. */
export function nearestRaw(
  text: string,
  min: number,
  max: number,
  measure: (raw: number) => number,
): number | undefined {
  const wanted = parseQuantity(text);
  if (wanted === undefined) return undefined;
  const finite = (value: number): number => Math.max(-1e9, Math.min(1e9, value));
  const distance = (raw: number): number => Math.abs(finite(measure(raw)) - finite(wanted));
  let best = min;
  for (let raw = min + 1; raw <= max; raw++) if (distance(raw) < distance(best)) best = raw;
  return best;
}

const round = (value: number): number => Number(value.toPrecision(3));

/** How a delay's times are turned and read, by its `notetracking`. */
export function delayScale(tracking: number): {
  max: number;
  initial: number;
  measure(time: number): number;
  format(time: number): string;
} {
  const scale = (max: number, initial: number, unit: string, measure: (time: number) => number) => ({
    max,
    initial,
    measure,
    format: (time: number) => `${round(measure(time))} ${unit}`,
  });
  if (tracking === TRACKING.tempo) return scale(192, 36, "♩", (time) => time / 48);
  if (tracking === TRACKING.pitch) return scale(65535, TUNED_DELAY, "st", (time) => 12 * Math.log2(TUNED_DELAY / time));
  return scale(65535, 11025, "ms", (time) => time / 44.1);
}
