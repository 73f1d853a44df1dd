import type { UnitType } from "../../song/units.ts";
import type { Part, Step } from "./plan.ts";

/** The value of its only knob at which a unit passes the signal on as it is. */
const NEUTRAL: Partial<Record<UnitType, number>> = { gain: 128, invgain: 128, dbgain: 64, distort: 64, hold: 128 };
const SILENT_AMOUNT = 64;

function markModulated(steps: Step[]): void {
  for (const step of steps) step.modulated.fill(false);
  for (const send of steps) {
    for (const { step, port } of send.feeds) step.modulated.fill(true, port, port + (send.stereo ? 2 : 1));
  }
}

const isFixedAt = (step: Step, value: number | undefined): boolean => step.knobs[0] === value && !step.modulated[0];

/** What is left of a step once what has no effect is taken out. */
function reduce(step: Step): Step[] {
  if (step.type in NEUTRAL) return isFixedAt(step, NEUTRAL[step.type]) ? [] : [step];
  if (step.type !== "send" || (step.feeds.length > 0 && !isFixedAt(step, SILENT_AMOUNT))) return [step];
  return step.switches.sendpop ? [{ ...step, type: "pop", knobs: [], modulated: [], switches: {}, feeds: [] }] : [];
}

/** Drops steps that do nothing, until none is left to drop. */
export function simplifyParts(parts: Part[]): Part[] {
  for (let changed = true; changed; ) {
    const before = parts.flatMap((part) => part.steps);
    markModulated(before);
    for (const part of parts) part.steps = part.steps.flatMap(reduce);
    const after = new Set(parts.flatMap((part) => part.steps));
    for (const step of after) step.feeds = step.feeds.filter((feed) => after.has(feed.step));
    changed = before.some((step) => !after.has(step));
  }
  return parts;
}
