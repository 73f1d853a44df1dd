import type { Signal } from "../../../signal/signal.ts";
import type { UnitBuilder } from "../unit-builder.ts";

const WORDS_PER_CYCLE = 84.28074964676522;

/** How far before its start a sample can be read when a send drives its phase backwards. Further back is silence. */
const WORDS_BEFORE = 65536;

/** The part of the bank that an oscillator can read, and a 0 for all else. */
export interface SampleWindow {
  table: Float32Array;
  /** The index in the table of the sample's first word. */
  start: number;
}

const loopLength = (unit: UnitBuilder): number => Math.max(unit.choice("looplength"), 1);

export function sampleWindow(unit: UnitBuilder): SampleWindow | undefined {
  const { samples } = unit.machine.settings;
  if (!samples?.length) return undefined;
  const first = unit.choice("samplestart");
  const start = unit.port("phase") || unit.port("frequency") ? Math.min(first, WORDS_BEFORE) : 0;
  const end = first + unit.choice("loopstart") + loopLength(unit);
  const key = `${first - start} ${end}`;
  let table = unit.machine.sampleTables.get(key);
  if (!table) {
    const words = samples.subarray(first - start, end);
    table = new Float32Array(words.length + 1);
    for (let index = 0; index < words.length; index++) table[index] = words[index]! / 32767;
    unit.machine.sampleTables.set(key, table);
  }
  return { table, start };
}

export function sampleWave(unit: UnitBuilder, { table, start }: SampleWindow, phase: Signal): Signal {
  const word = phase.multiply(WORDS_PER_CYCLE).add(0.5).floor();
  // The half keeps the quotient clear of whole numbers, where its rounding could count a loop too many or too few.
  const loops = word
    .subtract(unit.choice("loopstart") - 0.5)
    .divide(loopLength(unit))
    .floor()
    .max(0);
  return unit.graph.lookup(
    table,
    word
      .subtract(loops.multiply(loopLength(unit)))
      .add(start)
      .toInt(),
  );
}
