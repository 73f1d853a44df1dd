import {
  isActive,
  type Patch,
  type Song,
  stackEffect,
  UNITS,
  type Unit,
  type UnitDefinition,
  type UnitType,
  withFreshIds,
} from "timbrel/song";
import { clamp, Refusal } from "./basics.ts";
import { changeInstrument } from "./instrument-edits.ts";

export interface UnitPlace {
  instrument: number;
  unit: number;
}

export interface Port extends UnitPlace {
  port: number;
}

export const TRACKING = { fixed: 0, pitch: 1, tempo: 2 } as const;
export const WAVE = { gate: 3, sample: 4 } as const;
export const LONGEST_DELAY = 65535;
/** The delay time that is in tune with the note. */
export const TUNED_DELAY = 10787;

export const definitionOf = ({ type }: Unit): UnitDefinition | undefined =>
  Object.hasOwn(UNITS, type) ? UNITS[type as UnitType] : undefined;

export function changeUnits(song: Song, instrument: number, change: (units: Unit[]) => Unit[]): Song {
  return changeInstrument(song, instrument, { units: change(song.patch[instrument]?.units ?? []) });
}

export function changeUnit(song: Song, { instrument, unit }: UnitPlace, change: Partial<Unit>): Song {
  const old = song.patch[instrument]?.units[unit];
  if (!old) throw new Refusal("Add a unit first.");
  return changeUnits(song, instrument, (units) => units.with(unit, { ...old, ...change }));
}

/** A delay keeps its sound, as far as it can, when its channels or the measure of its times change. */
function fitTimes({ varargs: times = [], parameters }: Unit, next: Unit["parameters"], bpm: number): number[] {
  if (next.stereo !== parameters.stereo) return next.stereo ? [...times, ...times] : times.slice(times.length >> 1);
  const [from = 0, to = 0] = [parameters.notetracking, next.notetracking];
  if (from === to) return times;
  const samplesIn = (mode: number): number => (mode === TRACKING.tempo ? (44100 * 60) / (48 * bpm) : 1);
  const convert = (time: number): number =>
    clamp(Math.round((time * samplesIn(from)) / samplesIn(to)), 1, LONGEST_DELAY);
  return times.map((time) => (to === TRACKING.pitch ? TUNED_DELAY : convert(time)));
}

export function setParameters(song: Song, place: UnitPlace, values: Unit["parameters"]): Song {
  const old = song.patch[place.instrument]?.units[place.unit];
  const parameters = { ...old?.parameters, ...values };
  const times = old?.type === "delay" ? { varargs: fitTimes(old, parameters, song.bpm) } : {};
  return changeUnit(song, place, { parameters, ...times });
}

/** Gives a delay one more line on each channel, or one fewer. */
export function changeLines(song: Song, place: UnitPlace, by: 1 | -1): Song {
  const { varargs: times = [], parameters } = song.patch[place.instrument]!.units[place.unit]!;
  const half = times.length >> 1;
  const channels = parameters.stereo ? [times.slice(0, half), times.slice(half, 2 * half)] : [times];
  if (by < 0 && channels[0]!.length < 2) throw new Refusal("A delay needs a line.");
  const varargs = channels.flatMap((lines) => (by > 0 ? [...lines, lines.at(-1) ?? 24] : lines.slice(0, -1)));
  return changeUnit(song, place, { varargs });
}

const targetOf = (unit: Unit): number => (unit.type === "send" ? (unit.parameters.target ?? 0) : 0);

/**
 * Copies of units for a patch. Sends among them follow the copies. If they are from this song, their other sends keep
 * their targets, and after a cut they keep their ids, so that sends to them arrive again.
 */
export function copiesFor(patch: Patch, units: Unit[], areFromHere: boolean): Unit[] {
  const ids = new Set(units.flatMap(({ id }) => (id ? [id] : [])));
  if (areFromHere && !patch.some((each) => each.units.some(({ id = 0 }) => ids.has(id)))) return structuredClone(units);
  return withFreshIds({ numVoices: 1, units }, patch).units.map((copy, index) => {
    const target = targetOf(units[index]!);
    return areFromHere && target && !ids.has(target) ? { ...copy, parameters: { ...copy.parameters, target } } : copy;
  });
}

/** Points a send at a port, giving the port's unit an id of its own if it needs one. */
export function aimSend(song: Song, send: UnitPlace, { instrument, unit, port }: Port): Song {
  const units = song.patch.flatMap((each) => each.units);
  let { id = 0 } = song.patch[instrument]!.units[unit]!;
  if (id === 0 || units.filter((each) => each.id === id).length > 1) {
    const taken = new Set(units.flatMap((each) => [each.id, targetOf(each)]));
    for (id = 1; taken.has(id); ) id++;
  }
  const { voice = 0 } = song.patch[send.instrument]!.units[send.unit]!.parameters;
  const values = { target: id, port, voice: voice > song.patch[instrument]!.numVoices ? 0 : voice };
  return setParameters(changeUnit(song, { instrument, unit }, { id }), send, values);
}

export interface Wire {
  from: UnitPlace;
  to: Port;
}

/** Every send that names a unit. Of units that share an id, it reaches the nearest before it, else the first. */
export function findWires(patch: Patch): Wire[] {
  const all = patch.flatMap(({ units }, instrument) => units.map((data, unit) => ({ instrument, unit, data })));
  return all.flatMap(({ instrument, unit, data }, index) => {
    const id = targetOf(data);
    if (id === 0) return [];
    const isLive = (other: (typeof all)[number]): boolean => other.data.id === id && !other.data.disabled;
    const target =
      all.slice(0, index + 1).findLast(isLive) ?? all.find(isLive) ?? all.find((each) => each.data.id === id);
    if (!target) return [];
    const to = { instrument: target.instrument, unit: target.unit, port: data.parameters.port ?? 0 };
    return [{ from: { instrument, unit }, to }];
  });
}

export function growthOf(unit: Unit): number {
  const { inputs, outputs } = stackEffect(unit);
  return isActive(unit) ? outputs - inputs : 0;
}

/** The signals on the stack after each unit of an instrument. */
export function stackDepths(patch: Patch, instrument: number): number[] {
  const growths = patch.map(({ numVoices, units }) => numVoices * units.reduce((sum, unit) => sum + growthOf(unit), 0));
  const sum = (list: number[]): number => list.reduce((total, each) => total + each, 0);
  // An instrument may leave signals to the next. But while the patch is broken, that would only spread the fault.
  let depth = sum(growths) === 0 ? sum(growths.slice(0, instrument)) : 0;
  return (patch[instrument]?.units ?? []).map((unit) => {
    depth += growthOf(unit);
    return depth;
  });
}
