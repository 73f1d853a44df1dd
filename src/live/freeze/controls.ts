// A song's notes have no level and no fine pitch, and its knobs stand still. What moves becomes a control track: its
// "notes" drive a small instrument that sends them to a port of the one that sounds.

import type { Instrument, Unit } from "../../song/types.ts";
import { createUnit, parameterOf, unitDefinition } from "../../song/units.ts";
import { isActive } from "../../song/wiring.ts";

export interface Target {
  unit: Unit;
  port: string;
}

/** Gives out the ids that sends aim at, across a patch. */
export class Ids {
  #next = 1;

  /** Moves an instrument's own ids to where no other has any. */
  adopt({ units }: Instrument): void {
    const offset = this.#next - 1;
    for (const unit of units) {
      if (unit.id) unit.id += offset;
      if (unit.type === "send" && unit.parameters.target) unit.parameters.target += offset;
      this.#next = Math.max(this.#next, (unit.id ?? 0) + 1);
    }
  }

  of(unit: Unit): number {
    unit.id ||= this.#next++;
    return unit.id;
  }
}

/** It sends (note − 64) / 64 × `scale` × `amount`. `voice` counts from 1, and 0 is all. */
export function controller(
  name: string,
  targets: Target[],
  voice: number,
  ids: Ids,
  amount: number,
  scale = 1,
): Instrument {
  const sends = targets.map(({ unit, port }, index) =>
    createUnit("send", {
      amount: 64 + 64 * amount,
      voice,
      target: ids.of(unit),
      port: unitDefinition(unit.type)!.ports.indexOf(port),
      sendpop: Number(index === targets.length - 1),
    }),
  );
  const scaling = scale === 1 ? [] : [createUnit("gain", { gain: 128 * scale })];
  return { name, numVoices: 1, units: [createUnit("loadnote"), ...scaling, ...sends] };
}

/** Note 64 is in tune, and a step is about a cent. */
export const TUNING: Record<"amount" | "scale" | "stepsPerSemitone", number> = {
  amount: 1 / 64,
  scale: 40 / 128,
  stepsPerSemitone: 102.4,
};

export const pitchTargets = ({ units }: Instrument): Target[] =>
  units
    .filter((unit) => unit.type === "oscillator" && isActive(unit) && !parameterOf(unit, "lfo"))
    .map((unit) => ({ unit, port: "transpose" }));

const DECIBELS_PER_STEP = 80 / 128;

/** Units that multiply by about `level`, and what they really multiply by. */
function trim(level: number, stereo: number): { units: Unit[]; level: number } {
  const steps = Math.max(-64, Math.min(64, Math.ceil((20 * Math.log10(level)) / DECIBELS_PER_STEP - 1e-9)));
  const coarse = 10 ** ((steps * DECIBELS_PER_STEP) / 20);
  const gain = Math.max(1, Math.min(128, Math.round((128 * level) / coarse)));
  const units = [
    ...(steps === 0 ? [] : [createUnit("dbgain", { stereo, decibels: 64 + steps })]),
    ...(gain === 128 ? [] : [createUnit("gain", { stereo, gain })]),
  ];
  return { units, level: (coarse * gain) / 128 };
}

/**
 * Scales what an instrument puts out by `level`. If that `varies`, also by (note / 128)² of a control that is sent,
 * with the amount 0.5, to the targets that this returns. The square keeps the steps fine for quiet notes.
 */
export function addLevel(instrument: Instrument, level: number, varies: boolean): { level: number; targets: Target[] } {
  const targets: Target[] = [];
  instrument.units = instrument.units.flatMap((unit) => {
    if (!/^(out|outaux|aux)$/.test(unit.type) || !isActive(unit)) return [unit];
    const stereo = parameterOf(unit, "stereo");
    const faders = varies ? [0, 1].map(() => createUnit("gain", { stereo, gain: 64 })) : [];
    targets.push(...faders.map((fader) => ({ unit: fader, port: "gain" })));
    return [...faders, ...trim(level, stereo).units, unit];
  });
  return { level: trim(level, 0).level, targets };
}
