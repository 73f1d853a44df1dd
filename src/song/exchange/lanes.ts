import type { Track } from "../types.ts";
import { HOLD, RELEASE, type TimedNote } from "./timeline.ts";

/** Notes that never overlap, so that one track can play them: what happens on which row, in order. */
export interface Lane {
  events: Map<number, number>;
  /** The first row on which it can take another note. */
  freeFrom: number;
}

export const MAX_LANES = 32;

/** Spreads notes over as many lanes as ever sound at once. */
export function assignLanes(notes: TimedNote[], rowSeconds: number): { lanes: Lane[]; dropped: number } {
  const placed = notes
    .map(({ start, end, note }) => {
      const from = Math.round(start / rowSeconds);
      return { from, to: Math.max(from + 1, Math.round((end ?? 0) / rowSeconds)), note, rings: end === undefined };
    })
    .sort((a, b) => a.from - b.from || a.note - b.note || b.to - a.to)
    .filter(({ from, note }, index, all) => from !== all[index - 1]?.from || note !== all[index - 1]?.note);
  const lanes: Lane[] = [];
  let dropped = 0;
  for (const { from, to, note, rings } of placed) {
    // The first free lane, so that the same bar gives the same patterns wherever it comes.
    let lane = lanes.find(({ freeFrom }) => freeFrom <= from);
    if (!lane && lanes.length === MAX_LANES) {
      dropped++;
      continue;
    }
    lane ??= lanes[lanes.push({ events: new Map(), freeFrom: 0 }) - 1]!;
    lane.events.set(from, note);
    if (!rings) lane.events.set(to, RELEASE);
    lane.freeFrom = to;
  }
  return { lanes, dropped };
}

/** Cuts a lane into patterns, and stores those that repeat once. */
export function toTrack({ events }: Lane, numVoices: number, rowsPerPattern: number, length: number): Track {
  const byPosition = new Map<number, number[]>();
  for (const [row, note] of events) {
    const position = Math.floor(row / rowsPerPattern);
    if (!byPosition.has(position)) byPosition.set(position, new Array(rowsPerPattern).fill(HOLD));
    byPosition.get(position)![row % rowsPerPattern] = note;
  }
  const patterns: number[][] = [];
  const indexByContent = new Map<string, number>();
  const order = Array.from({ length }, (_, position) => {
    const pattern = byPosition.get(position);
    if (!pattern) return -1;
    const content = pattern.join();
    if (!indexByContent.has(content)) indexByContent.set(content, patterns.push(pattern) - 1);
    return indexByContent.get(content)!;
  });
  return { numVoices, order, patterns };
}
