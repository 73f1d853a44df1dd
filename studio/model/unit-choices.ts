import { createUnit, isActive, UNITS, type Unit, type UnitType } from "timbrel/song";
import { growthOf, TRACKING } from "./unit-edits.ts";

/** What can be inserted in a rack: a unit, or a few that are mostly used together. */
export interface UnitChoice {
  name: string;
  group: string;
  description: string;
  /** Makes the units so that they suit the rack and the index that they will get. */
  create(rack: readonly Unit[], at: number): Unit[];
}

/** Whether the signal on top of the stack looks like one of a pair. */
function stereoAt(rack: readonly Unit[], at: number): number {
  const before = rack.slice(0, at).filter(isActive);
  const depth = before.reduce((sum, unit) => sum + growthOf(unit), 0);
  const last = before.findLast(({ type }) => type !== "send");
  return depth >= 2 && (last?.type === "pan" || last?.parameters.stereo === 1) ? 1 : 0;
}

function fitted(type: UnitType, rack: readonly Unit[], at: number): Unit {
  // A send takes its signal only if that would otherwise be left over.
  if (type === "send")
    return createUnit(type, { sendpop: rack.reduce((sum, unit) => sum + growthOf(unit), 0) > 0 ? 1 : 0 });
  const { group } = UNITS[type];
  return createUnit(type, group === "effect" || group === "stack" ? { stereo: stereoAt(rack, at) } : {});
}

/** Primes, so that the echoes of the lines do not pile up. */
const REVERB_TIMES = [1087, 1193, 1289, 1373, 1459, 1543, 1621, 1699];
const REVERB_SPREAD = 26;

function reverb(stereo: number): Unit {
  const unit = createUnit("delay", { stereo, pregain: 32, feedback: 116, damp: 48, notetracking: TRACKING.fixed });
  const varargs = stereo ? [...REVERB_TIMES, ...REVERB_TIMES.map((time) => time + REVERB_SPREAD)] : [...REVERB_TIMES];
  return { ...unit, varargs, comment: "reverb" };
}

const combination = (name: string, description: string, create: UnitChoice["create"]): UnitChoice => ({
  name,
  group: "combination",
  description,
  create,
});

export function unitChoices(): UnitChoice[] {
  const units = Object.entries(UNITS).map(([name, { group, description }]): UnitChoice => {
    return { name, group, description, create: (rack, at) => [fitted(name as UnitType, rack, at)] };
  });
  return [
    combination("LFO to a knob", "A slow oscillator and a send. Then point at the knob that it should turn.", () => [
      { ...createUnit("oscillator", { lfo: 1, transpose: 76, gain: 128 }), comment: "LFO" },
      createUnit("send", { amount: 76 }),
    ]),
    combination("Sweep to a knob", "An envelope and a send. Then point at the knob that it should turn.", () => [
      { ...createUnit("envelope", { attack: 0, sustain: 0 }), comment: "sweep" },
      createUnit("send", { amount: 84 }),
    ]),
    combination("Second wave", "An oscillator, and an addp that mixes it with the signal.", (rack, at) => [
      createUnit("oscillator", { stereo: stereoAt(rack, at), type: 1, detune: 72 }),
      fitted("addp", rack, at),
    ]),
    combination("Reverb", "A delay of eight short lines.", (rack, at) => [reverb(stereoAt(rack, at))]),
    combination("Compression", "A compressor, and the mulp that applies its gain.", (rack, at) => [
      fitted("compressor", rack, at),
      fitted("mulp", rack, at),
    ]),
    ...units,
    {
      name: "Heading",
      group: "comment",
      description: "A line for a label, which does nothing to the sound.",
      create: () => [{ type: "", parameters: {} }],
    },
  ];
}
