import type { Instrument, Patch } from "../../song/types.ts";
import type { UnitType } from "../../song/units.ts";
import { firstVoices, isActive, sendTargets } from "../../song/wiring.ts";
import { matchUnits } from "../match-units.ts";
import { delay, fitDelayLines } from "./delay.ts";
import * as effects from "./effects.ts";
import { oscillator } from "./oscillator.ts";
import { aux, out, outaux, receive, send, speed, sync, takeBus } from "./routing.ts";
import { RunningUnit, type UnitCode, type Voice } from "./running-unit.ts";
import * as sources from "./sources.ts";
import * as stack from "./stack.ts";

const CODE: Record<UnitType, UnitCode> = {
  ...sources,
  ...effects,
  ...stack,
  ...{ oscillator, delay, out, outaux, aux, in: takeBus, send, receive, speed, sync },
};

function createVoice({ units }: Instrument, instrument: number): Voice {
  const voice: Voice = { instrument, note: 0, held: false, gain: 1, volume: 1, units: [] };
  voice.units = units.map((unit) =>
    isActive(unit) ? new RunningUnit(voice, unit, CODE[unit.type as UnitType]) : undefined,
  );
  return voice;
}

function connectSends(patch: Patch, voices: Voice[]): void {
  for (const [number, voice] of voices.entries()) {
    for (const [index, unit] of voice.units.entries()) {
      if (unit?.source.type !== "send") continue;
      unit.targets = sendTargets(patch, voice.instrument, index, number).map((target) => ({
        ports: voices[target.voice]!.units[target.unit]!.ports,
        port: target.port,
      }));
    }
  }
}

function carryOn(patch: Patch, voices: Voice[], oldPatch: Patch, oldVoices: Voice[]): void {
  const matches = matchUnits(oldPatch, patch);
  const [starts, oldStarts] = [firstVoices(patch), firstVoices(oldPatch)];
  for (const [number, voice] of voices.entries()) {
    const match = matches[voice.instrument]!;
    const oldStart = oldStarts[match.instrument];
    if (oldStart === undefined) continue;
    voice.volume = oldVoices[oldStart]!.volume;
    const old = oldVoices[oldStart + number - starts[voice.instrument]!];
    if (old?.instrument !== match.instrument) continue;
    Object.assign(voice, { note: old.note, held: old.held, gain: old.gain });
    for (const [index, unit] of voice.units.entries()) {
      const oldUnit = old.units[match.units[index]!];
      if (oldUnit) unit?.takeOver(oldUnit);
    }
  }
}

/** The voices of a patch in order. They carry on from the old patch's, where it has their like. */
export function createVoices(patch: Patch, oldPatch: Patch, oldVoices: Voice[]): Voice[] {
  const voices = patch.flatMap((instrument, index) =>
    Array.from({ length: instrument.numVoices }, () => createVoice(instrument, index)),
  );
  connectSends(patch, voices);
  carryOn(patch, voices, oldPatch, oldVoices);
  for (const unit of voices.flatMap((voice) => voice.units)) if (unit?.source.type === "delay") fitDelayLines(unit);
  return voices;
}
