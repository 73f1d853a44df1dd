import { assertPlayable } from "../../song/check.ts";
import type { Patch, Song, Unit } from "../../song/types.ts";
import { isStereo, parameterOf, TRACKING, UNITS, type UnitType } from "../../song/units.ts";
import {
  aimOf,
  delayLength,
  firstVoices,
  isActive,
  linesPerChannel,
  sendTargets,
  ticksPerRow,
} from "../../song/wiring.ts";
import { type Lane, lanesOf } from "./score.ts";
import { simplifyParts } from "./simplify.ts";

/** A port that a send feeds. */
export interface Feed {
  part: Part;
  step: Step;
  port: number;
  /** Counted from the first voice of `part`. Absent when each voice feeds itself. */
  voice?: number;
}

/** A unit that runs. */
export interface Step {
  type: UnitType;
  stereo: boolean;
  /** Raw values by port, from 0 to 255. A port that has no knob has 0. */
  knobs: number[];
  /** By port: whether a send reaches it. */
  modulated: boolean[];
  /** The parameters that are not knobs, such as `lfo` or `sendpop`, with none absent. */
  switches: Record<string, number>;
  /** A delay's lengths in samples, the right channel's first. Tempo is worked in, so `notetracking` is 0 or 1. */
  lines: number[];
  /** Where a send goes: at least one place. In stereo the right signal goes to the next port, which may not exist. */
  feeds: Feed[];
  /** The unit's index in its instrument, and its comment. */
  index: number;
  comment: string;
}

/** An instrument. It may have no steps. */
export interface Part {
  /** In the song's patch. */
  index: number;
  name: string;
  comment: string;
  voices: number;
  steps: Step[];
}

/** A song with all that cannot be heard left out, and all that can be worked out ahead worked out. */
export interface Plan {
  song: Song;
  parts: Part[];
  /** The tracks. They take consecutive voices from the first on. */
  lanes: Lane[];
  rows: number;
  ticksPerRow: number;
}

export function createStep(unit: Unit, index: number, bpm: number): Step {
  const { ports, parameters } = UNITS[unit.type as UnitType];
  const isKnob = (name: string) => parameters.some((each) => each.name === name);
  const switches = Object.fromEntries(
    parameters.filter(({ kind }) => kind !== "knob").map(({ name }) => [name, parameterOf(unit, name)]),
  );
  const stereo = isStereo(unit);
  const times = unit.type === "delay" ? unit.varargs!.slice(0, linesPerChannel(unit) * (stereo ? 2 : 1)) : [];
  const lines = times.map((time) => delayLength(time, switches.notetracking!, bpm));
  if (switches.notetracking === TRACKING.tempo) switches.notetracking = TRACKING.fixed;
  return {
    type: unit.type as UnitType,
    stereo,
    knobs: ports.map((name) => (isKnob(name) ? Math.round(parameterOf(unit, name)) : 0)),
    modulated: ports.map(() => false),
    switches,
    lines,
    feeds: [],
    index,
    comment: unit.comment ?? "",
  };
}

function connectSends(patch: Patch, parts: Part[]): void {
  const starts = firstVoices(patch);
  for (const home of parts) {
    for (const send of home.steps) {
      if (send.type !== "send") continue;
      const isLocal = !aimOf(patch, home.index, send.index)?.voices;
      send.feeds = sendTargets(patch, home.index, send.index, starts[home.index]!).map((target) => {
        const part = parts[target.instrument]!;
        const step = part.steps.find(({ index }) => index === target.unit)!;
        return { part, step, port: target.port, voice: isLocal ? undefined : target.voice - starts[part.index]! };
      });
    }
  }
}

/** The instruments with their sends resolved. Every part of the patch is there, in order. */
export function partsOf(patch: Patch, bpm: number): Part[] {
  const parts = patch.map(({ name = "", comment = "", numVoices, units }, index): Part => {
    const steps = units.flatMap((unit, place) => (isActive(unit) ? [createStep(unit, place, bpm)] : []));
    return { index, name, comment, voices: numVoices, steps };
  });
  connectSends(patch, parts);
  return parts;
}

/** @throws SongError if the song has errors. */
export function planSong(song: Song): Plan {
  assertPlayable(song);
  const rows = song.score.length * song.score.rowsPerPattern;
  const parts = simplifyParts(partsOf(song.patch, song.bpm));
  return { song, parts, lanes: lanesOf(song.score), rows, ticksPerRow: ticksPerRow(song) };
}
