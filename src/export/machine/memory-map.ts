import { STATE_CELLS } from "./code.ts";
import type { Routing } from "./lower.ts";

/** Cells from one delay line to the next. Lines move through memory with the output, two cells a frame. */
export const LINE_SPACING = 140_000;

/** Rounds up to a number that is short to write. */
export function roundUp(value: number, digits = 1): number {
  const unit = 10 ** Math.max(0, String(Math.ceil(value)).length - digits);
  return Math.ceil(value / unit) * unit;
}

/**
 * A voice has a block of memory. From its start lie the note and the ports, and below `held` the states. The cell at
 * `held` is 0 once the note is released, and the next counts the notes of a lane. Both are in cells.
 */
export function voiceLayout(
  routings: Routing[],
  portCells: number,
  firstBlock: number,
): { held: number; block: number } {
  const passes = Math.max(0, ...routings.map(({ operations }) => 2 * operations.length));
  const held = roundUp(Math.max(1000, portCells + STATE_CELLS * passes));
  return { held, block: roundUp(Math.max(10_000, held + 2, firstBlock)) };
}

/** Lays lists of entries end to end from `address`, and tells where each starts. */
export function joinStreams(
  streams: [name: string, entries: number[]][],
  address: number,
): { starts: Record<string, number>; entries: number[] } {
  const starts: Record<string, number> = {};
  let entries: number[] = [];
  for (const [name, stream] of streams) {
    starts[name] = address + entries.length;
    entries = entries.concat(stream);
  }
  return { starts, entries };
}

/** The address that code must add a line's own address to, given where the table starts and the first line's cell. */
export const timesBase = (start: number, firstLine: number, digits: number): number => start - (firstLine + 1) * digits;
