import type { Part, Step } from "./plan.ts";
import { channelsOf, stackEffectOf, visits } from "./usage.ts";

export interface StackUse {
  deepest: number;
  /** Whether a unit reads the zeros beneath the stack, and whether one may leave something else there. */
  readsBeneath: boolean;
  writesBeneath: boolean;
}

const ONLY_READING = ["send", "sync", "push", "compressor"];

export function stackUseOf(parts: Part[]): StackUse {
  const use = { deepest: 0, readsBeneath: false, writesBeneath: false };
  for (const { step, before, after } of visits(parts)) {
    const isShort = before < stackEffectOf(step).inputs;
    use.deepest = Math.max(use.deepest, after);
    use.readsBeneath ||= isShort;
    use.writesBeneath ||= after < 0 || (isShort && !ONLY_READING.includes(step.type));
  }
  return use;
}

/** The aux buses, 2 to 7, that a step adds to or takes. */
export function auxBusesOf(step: Step): number[] {
  const first = step.type === "outaux" ? 2 : step.switches.channel;
  return first === undefined ? [] : [first, first + 1].slice(0, channelsOf(step)).filter((bus) => bus >= 2);
}

/** The aux buses that still hold a signal when a frame ends. */
export function busesLeftFull(parts: Part[]): Set<number> {
  const full = new Set<number>();
  for (const step of parts.flatMap((part) => part.steps)) {
    for (const bus of auxBusesOf(step)) full[step.type === "in" ? "delete" : "add"](bus);
  }
  return full;
}
