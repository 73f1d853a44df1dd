import type { Instrument, Patch, Unit } from "../song/types.ts";

/** Whose notes and state an instrument takes over when the patch is swapped. */
export interface InstrumentMatch {
  /** An index in the old patch, or -1 for a new instrument. Voice n carries on from that instrument's voice n. */
  instrument: number;
  /** For each unit, an index in that instrument's units, or -1 to start afresh. Both are enabled and of one type. */
  units: number[];
}

/** Items with equal keys are taken to be the same. An item without a key is left for a later, looser one. */
type Key<T> = (item: T, index: number) => string | undefined;

function pairUp<T>(before: readonly T[], after: readonly T[], keys: readonly Key<T>[]): number[] {
  const sources = after.map(() => -1);
  const free = new Set(before.keys());
  const pairBy = (key: Key<T>): void => {
    const candidates = new Map<string | undefined, number[]>();
    for (const index of free) {
      const name = key(before[index]!, index);
      if (name !== undefined) candidates.set(name, [...(candidates.get(name) ?? []), index]);
    }
    after.forEach((item, index) => {
      if (sources[index] !== -1) return;
      sources[index] = candidates.get(key(item, index))?.shift() ?? -1;
      free.delete(sources[index]);
    });
  };
  for (const key of keys) {
    if (free.size === 0) break;
    // Of two twins, the one that stayed in place must not take the state of the one that was edited.
    if (before.length === after.length) pairBy((item, index) => key(item, index)?.concat(`@${index}`));
    pairBy(key);
  }
  return sources;
}

const settingsOf = (unit: Unit): string => `${unit.type} ${Object.entries(unit.parameters).sort()} ${unit.varargs}`;

const ofEnabled =
  (key: (unit: Unit) => string | undefined): Key<Unit> =>
  (unit) =>
    unit.type && !unit.disabled ? key(unit) : undefined;

function matchInstrumentUnits(before: Instrument | undefined, after: Instrument): number[] {
  return pairUp(before?.units ?? [], after.units, [
    ofEnabled((unit) => (unit.id ? `${unit.type} ${unit.id}` : undefined)),
    ofEnabled(settingsOf),
    ofEnabled((unit) => unit.type),
  ]);
}

/**
 * For each instrument of `after`, what it carries on from in `before`. It sees through edits, insertions, deletions and
 * moves, and uses nothing twice.
 */
export function matchUnits(before: Patch, after: Patch): InstrumentMatch[] {
  const sources = pairUp(before, after, [
    ({ name, units }) => `${name} ${units.map(settingsOf)}`,
    ({ name }) => name || undefined,
    ({ units }) => `${units.map((unit) => unit.type)}`,
    () => "any",
  ]);
  return sources.map((instrument, index) => ({
    instrument,
    units: matchInstrumentUnits(before[instrument], after[index]!),
  }));
}
