import type { Instrument, Unit } from "../../song/types.ts";
import { isActive } from "../../song/wiring.ts";
import { Random } from "../random.ts";
import { Draft } from "./draft.ts";
import { blindGuide, type Guide } from "./guide.ts";
import { knobsOf, settingAt } from "./knobs.ts";
import { MOVES } from "./moves.ts";
import { removalsOf } from "./removals.ts";
import { copyUnits, deepestOf, gapsOf } from "./stack.ts";

/** What Sointu allows an instrument. */
export const MOST_UNITS = 63;
/** Sointu's native players keep the stack in eight registers, of which a unit needs some for itself. */
const DEEPEST_STACK = 5;
const ATTEMPTS = 20;

export interface Change {
  units: Unit[];
  /** For each unit, its index before the change, or -1 if it is new. */
  origins: number[];
  /** The units whose knobs have yet to find their places. */
  unsettled: Unit[];
}

/** A copy with one random change of structure that adds units or swaps one, or nothing if none fits. */
export function changeStructure(
  units: readonly Unit[],
  random: Random,
  guide: Guide,
  maxUnits: number,
): Change | undefined {
  const gaps = gapsOf(units);
  if (!gaps) return undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = copyUnits(units);
    const changed = [...before];
    const [move] = random.pick(MOVES, ([, weight]) => weight)!;
    const unsettled = move(new Draft(changed, gaps, random, guide));
    const after = gapsOf(changed);
    if (unsettled.length === 0 || changed.length > maxUnits || !after) continue;
    if (deepestOf(after) > Math.max(DEEPEST_STACK, deepestOf(gaps))) continue;
    return { units: changed, origins: changed.map((unit) => before.indexOf(unit)), unsettled };
  }
  return undefined;
}

export interface VariationOptions {
  /** One seed gives one result. */
  seed: number;
  /** From 0, no change, to 1, a distant relative. 0.5 by default. */
  amount?: number;
  /** The key that it will be heard on: 72, middle C, by default. */
  note?: number;
  /** It does not grow past this, 40 by default. */
  maxUnits?: number;
}

/**
 * A relative of an instrument: some knobs turned, and perhaps a part added, swapped or dropped. It keeps the pitch of its
 * oscillators. Its level may differ, and a rare one is silent or blows up, so listen with `renderNote` first.
 */
export function varyInstrument(
  instrument: Instrument,
  { seed, amount = 0.5, note = 72, maxUnits = 40 }: VariationOptions,
): Instrument {
  if (!(amount >= 0 && amount <= 1)) throw new RangeError(`amount must be from 0 to 1, not ${amount}`);
  const random = new Random(seed);
  let units = copyUnits(instrument.units.filter(isActive));
  const limit = Math.min(Math.max(maxUnits, units.length), MOST_UNITS);
  for (let change = 0; change < 2 && random.chance(amount); change++) {
    const isRemoval = random.chance(units.length / (2 * limit));
    units =
      (isRemoval
        ? random.pick(removalsOf(units))
        : changeStructure(units, random, blindGuide(random, note), limit)?.units) ?? units;
  }
  for (const knob of knobsOf(units, true)) {
    if (!random.chance(0.4 * Math.sqrt(amount)) || (knob.name === "pitch" && !knob.unit!.parameters.lfo)) continue;
    knob.value = settingAt(knob, knob.positionOf(knob.value) + 2 * amount * random.normal());
  }
  return { ...instrument, units };
}
