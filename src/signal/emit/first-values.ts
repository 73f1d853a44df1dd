import { FIRST_FREE, HEADER } from "../memory-map.ts";
import type { Layout } from "../passes/layout.ts";
import type { LiveGraph } from "../passes/prune.ts";
import type { Segment } from "../wasm/module.ts";

/** A word of `awake` bits in which every sleeper sleeps. */
export const ALL_ASLEEP: number = 1 << 31;

/** What the memory holds before the first block, but for the records. */
export function firstValues(live: LiveGraph, layout: Layout): Segment[] {
  const words = new Int32Array(layout.valuesEnd / 4);
  const floats = new Float32Array(words.buffer);
  const tables: Segment[] = [];
  words[HEADER.changed / 4] = 1;
  words[HEADER.planIsStale / 4] = 1;
  words[HEADER.alwaysAwake / 4] = ALL_ASLEEP;
  words.fill(ALL_ASLEEP, layout.awake.start / 4, layout.awake.end / 4);

  for (const { id, operation, value, detail } of live.slow) {
    const at = layout.slots[id]! / 4;
    if (operation === "constant" || operation === "control") floats[at] = value;
    if (operation === "bits") words[at] = value;
    if (operation === "address") words[at] = layout.regions.get(id)!;
    if (detail?.table) tables.push({ address: words[at]!, bytes: new Uint8Array(detail.table.slice().buffer) });
  }
  for (const { id, operation, value, detail, isBundle } of live.audio) {
    const at = layout.slots[id]! / 4;
    if (operation === "state") (detail!.integer ? words : floats).fill(value, at, at + (isBundle ? 4 : 1));
  }
  const { start, end } = layout.states;
  words.copyWithin((start + layout.initialOffset) / 4, start / 4, end / 4);

  const bytes = new Uint8Array(words.buffer);
  const header = { address: 0, bytes: bytes.subarray(0, HEADER.alwaysAwake + 4) };
  return [header, { address: FIRST_FREE, bytes: bytes.subarray(FIRST_FREE) }, ...tables];
}
