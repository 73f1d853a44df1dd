import { SAMPLE_RATE } from "./parameters.ts";
import type { Patch, Song, Unit } from "./types.ts";
import { isStereo, parameterOf, TRACKING, unitDefinition } from "./units.ts";

/** A place in a patch: indexes into the patch and into that instrument's `units`. */
export interface UnitPlace {
  instrument: number;
  unit: number;
}

export interface SendTarget extends UnitPlace {
  /** Counted through the whole patch. */
  voice: number;
  /** Always a port that the unit has. A stereo send gives its right signal to the next one, if the unit has that too. */
  port: number;
}

const exists = (unit: Unit): boolean => unit.type !== "" && !unit.disabled;

/** Whether a unit runs: it is enabled, has a type and, if it is a delay, has a line. */
export function isActive(unit: Unit): boolean {
  return exists(unit) && (unit.type !== "delay" || linesPerChannel(unit) > 0);
}

/** Of a stereo delay's times the first so many are the right channel's and the next the left's. An odd one is unused. */
export function linesPerChannel(delay: Unit): number {
  return (delay.varargs?.length ?? 0) >> (isStereo(delay) ? 1 : 0);
}

/** A delay line's length in samples, before modulation and before it follows the note. */
export function delayLength(time: number, notetracking: number, bpm: number): number {
  if (notetracking !== TRACKING.tempo) return time & 0xffff;
  return Math.min(0xffff, Math.floor((SAMPLE_RATE * 60 * time) / (48 * bpm)));
}

/** The voices of a patch, or of a list of tracks. */
export function countVoices(owners: readonly { numVoices: number }[]): number {
  return owners.reduce((sum, owner) => sum + owner.numVoices, 0);
}

/** The number of the first voice of each instrument, or of each track. */
export function firstVoices(owners: readonly { numVoices: number }[]): number[] {
  let next = 0;
  return owners.map(({ numVoices }) => {
    next += numVoices;
    return next - numVoices;
  });
}

/** A tick is a sample unless a `speed` unit acts. */
export function ticksPerRow(song: Pick<Song, "bpm" | "rowsPerBeat">): number {
  return Math.floor((SAMPLE_RATE * 60) / (song.bpm * song.rowsPerBeat));
}

/** The length of a song in seconds, leaving aside what `speed` units do to it. */
export function songSeconds(song: Song): number {
  return (song.score.length * song.score.rowsPerPattern * ticksPerRow(song)) / SAMPLE_RATE;
}

export interface SendAim extends UnitPlace {
  /** The voices fed, counted from the first of `instrument`. Absent when each voice feeds itself. */
  voices?: { first: number; count: number };
}

/**
 * The unit that a send names. Ids can repeat: the first unit with the id decides whether the send stays in its voice and
 * how many voices it feeds, and the send reaches the nearest such unit before it, else the first after it.
 */
export function aimOf(patch: Patch, instrumentIndex: number, unitIndex: number): SendAim | undefined {
  const send = patch[instrumentIndex]!.units[unitIndex]!;
  const id = parameterOf(send, "target");
  if (id === 0) return undefined;
  let deciding = -1;
  let reached: UnitPlace | undefined;
  for (let instrument = 0; instrument < patch.length && !(reached && instrument > instrumentIndex); instrument++) {
    const { units } = patch[instrument]!;
    for (let unit = 0; unit < units.length; unit++) {
      if (units[unit]!.id !== id || !exists(units[unit]!)) continue;
      const isAfter = instrument > instrumentIndex || (instrument === instrumentIndex && unit > unitIndex);
      if (!reached) deciding = instrument;
      if (!reached || !isAfter) reached = { instrument, unit };
    }
  }
  if (!reached) return undefined;
  const voice = parameterOf(send, "voice");
  if (voice > 0) return { ...reached, voices: { first: voice - 1, count: 1 } };
  if (deciding === instrumentIndex) return reached;
  return { ...reached, voices: { first: 0, count: patch[deciding]!.numVoices } };
}

/**
 * The ports that a send feeds when it runs in voice `ownVoice`, counted through the whole patch.
 *
 * Sointu addresses a unit by voice and slot, and songs were mixed to what that does. So a send to a voice past the last
 * of its instrument lands in the same slot of a later instrument, and one to a skipped delay on the unit after it.
 */
export function sendTargets(patch: Patch, instrumentIndex: number, unitIndex: number, ownVoice: number): SendTarget[] {
  const aim = aimOf(patch, instrumentIndex, unitIndex);
  if (!aim) return [];
  const port = parameterOf(patch[instrumentIndex]!.units[unitIndex]!, "port");
  const starts = firstVoices(patch);
  const first = aim.voices ? starts[aim.instrument]! + aim.voices.first : ownVoice;
  const end = first + (aim.voices?.count ?? 1);
  const targets: SendTarget[] = [];
  for (let instrument = aim.instrument; instrument < patch.length && starts[instrument]! < end; instrument++) {
    const { numVoices, units } = patch[instrument]!;
    const from = Math.max(first, starts[instrument]!);
    const to = Math.min(end, starts[instrument]! + numVoices);
    if (from >= to) continue;
    const isDirect = instrument === aim.instrument && isActive(units[aim.unit]!);
    const unit = isDirect ? aim.unit : unitInSlot(patch, instrument, slotOf(patch, aim));
    if (port >= (unitDefinition(units[unit]?.type ?? "")?.ports.length ?? 0)) continue;
    for (let voice = from; voice < to; voice++) targets.push({ voice, instrument, unit, port });
  }
  return targets;
}

/** In Sointu a running unit takes one slot, but a send takes one for each voice that it feeds. */
function slotsTaken(patch: Patch, instrument: number, index: number): number {
  const unit = patch[instrument]!.units[index]!;
  if (!isActive(unit)) return 0;
  return unit.type === "send" ? (aimOf(patch, instrument, index)?.voices?.count ?? 1) : 1;
}

function slotOf(patch: Patch, place: UnitPlace): number {
  let slot = 0;
  for (let unit = 0; unit < place.unit; unit++) slot += slotsTaken(patch, place.instrument, unit);
  return slot;
}

function unitInSlot(patch: Patch, instrument: number, slot: number): number {
  let end = 0;
  return patch[instrument]!.units.findIndex((_, unit) => {
    end += slotsTaken(patch, instrument, unit);
    return end > slot;
  });
}
