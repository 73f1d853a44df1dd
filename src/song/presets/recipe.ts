import type { Unit } from "../types.ts";
import { stackEffect, UNITS } from "../units.ts";
import { flatten, raw, type Step, type Steps, step, stereo } from "./steps.ts";

export interface Recipe {
  about: string;
  /** Separated by spaces. */
  tags: string;
  /** In dB: what brings it to the loudness that all presets share. */
  trim: number;
  /** Where it sounds at home, if not where its category does. */
  note?: number;
  /** How much of it goes to a master chain's reverb, if not as much as of its category. */
  reverb?: number;
  /** Set for short sounds that are played in sixteenths, and so are measured that way. */
  busy?: true;
  /** Leaves a mono or a stereo signal on the stack. */
  steps(): Steps;
}

export type Recipes = Readonly<Record<string, Recipe>>;

function toUnits(steps: readonly Step[]): Unit[] {
  const labelled = steps.filter(({ label }) => label !== undefined);
  return steps.map((each) => {
    const unit: Unit = { type: each.type, parameters: { ...each.parameters } };
    if (each.label !== undefined) unit.id = labelled.indexOf(each) + 1;
    if (each.varargs) unit.varargs = each.varargs;
    if (each.aim) {
      const [label, port] = each.aim;
      const index = labelled.findIndex((other) => other.label === label);
      unit.parameters.target = index + 1;
      unit.parameters.port = UNITS[labelled[index]!.type].ports.indexOf(port);
    }
    return unit;
  });
}

/** An output's gain cannot exceed 1 and is coarse when small, so a `dbgain` takes over outside its good range. */
function outputStage(trim: number, reverb: number): Steps {
  const decibelsPerStep = 80 / 128;
  const steps = trim > 0 || trim < -20 ? Math.ceil(trim / decibelsPerStep) : 0;
  const level = 10 ** ((trim - steps * decibelsPerStep) / 20);
  return stereo(
    steps === 0 ? [] : step("dbgain", { decibels: 64 + steps }),
    reverb > 0
      ? step("outaux", { outgain: raw(level), auxgain: raw(level * reverb) })
      : step("out", { gain: raw(level) }),
  );
}

export function buildUnits(recipe: Recipe, reverb: number): Unit[] {
  const steps = flatten(recipe.steps());
  const signals = steps.map(stackEffect).reduce((depth, { inputs, outputs }) => depth + outputs - inputs, 0);
  const centre = signals === 1 ? step("pan", { panning: 64 }) : [];
  return toUnits(flatten([steps, centre, outputStage(recipe.trim, reverb)]));
}
