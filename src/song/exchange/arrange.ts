import { assertPlayable } from "../check.ts";
import { withFreshIds } from "../edit.ts";
import { LIMITS } from "../limits.ts";
import { findPreset, presetInstrument } from "../presets/presets.ts";
import { fileError, plural, SongError } from "../problems.ts";
import type { Instrument, Patch, Song } from "../types.ts";
import { createUnit } from "../units.ts";
import { countVoices } from "../wiring.ts";
import { chooseGrid, type Grid } from "./grid.ts";
import { assignLanes, type Lane, MAX_LANES, toTrack } from "./lanes.ts";
import type { ImportedSong, Part, Timeline } from "./timeline.ts";

const SOINTU_VOICES = 32;
/** Keeps the written song within the size of file that can be read again. */
const MAX_SCORE_VALUES = LIMITS.fileBytes / 4;
const DECIBELS_PER_STEP = 80 / 128;

interface Section {
  part: Part;
  lanes: Lane[];
  voicesPerLane: number;
}

const toRaw = (value: number): number => Math.max(0, Math.min(128, Math.round(value)));

function buildInstrument({ preset, name, level, pan = 0.5, send = 1, effects = [] }: Part, voices: number): Instrument {
  const instrument = presetInstrument(preset, voices);
  const output = instrument.units.at(-1)!;
  if (output.type === "outaux") output.parameters.auxgain = toRaw(output.parameters.auxgain! * send);
  const panning = toRaw(128 * pan);
  // A stereo pan only takes away, so the level makes up for it to a constant power.
  const makeUp = panning === 64 ? 1 : Math.SQRT2 / Math.hypot(pan, 1 - pan);
  const decibels = toRaw(64 + (20 * Math.log10(level * makeUp)) / DECIBELS_PER_STEP);
  const added = [
    ...effects,
    ...(panning === 64 ? [] : [createUnit("pan", { stereo: 1, panning })]),
    ...(level === 0 ? [createUnit("gain", { stereo: 1, gain: 0 })] : []),
    ...(decibels === 64 || level === 0 ? [] : [createUnit("dbgain", { stereo: 1, decibels })]),
  ];
  return { ...instrument, name: name || instrument.name!, units: instrument.units.toSpliced(-1, 0, ...added) };
}

/** A second voice lets a note fade while the next one starts. Parts get one for as long as Sointu has voices left. */
function addVoicesForTails(sections: Section[]): void {
  let spare = SOINTU_VOICES - 1 - sections.reduce((sum, { lanes }) => sum + lanes.length, 0);
  const isDrum = ({ part }: Section) => Number(findPreset(part.preset).category === "drum");
  for (const section of sections.toSorted((a, b) => isDrum(a) - isDrum(b) || a.lanes.length - b.lanes.length)) {
    if (section.lanes.length > spare || section.part.notes.length === section.lanes.length) continue;
    section.voicesPerLane = 2;
    spare -= section.lanes.length;
  }
}

function buildPatch(sections: Section[], master: Instrument): Patch {
  const instruments = sections.map(({ part, lanes, voicesPerLane }) =>
    buildInstrument(part, lanes.length * voicesPerLane),
  );
  const patch: Patch = [];
  for (const instrument of [...instruments, master]) patch.push(withFreshIds(instrument, patch));
  return patch;
}

/** Counts before anything of that size is built. */
function checkSize(sections: Section[], { rowsPerPattern }: Grid, length: number, file: string | undefined): void {
  const lanes = sections.flatMap((section) => section.lanes);
  if (lanes.length >= LIMITS.voices) {
    throw fileError(`the music needs ${lanes.length + 1} voices, and the limit is ${LIMITS.voices}`, file);
  }
  const patternsOf = ({ events }: Lane) =>
    new Set([...events.keys()].map((row) => Math.floor(row / rowsPerPattern))).size;
  const values = lanes.reduce((sum, lane) => sum + length + patternsOf(lane) * rowsPerPattern, 0);
  if (values > MAX_SCORE_VALUES) {
    throw fileError(
      `the score would have ${values} rows in all its tracks, and the limit is ${MAX_SCORE_VALUES}`,
      file,
    );
  }
}

function describeLosses(timeline: Timeline, grid: Grid, dropped: number, voices: number): string[] {
  const shiftMs = Math.round(1000 * grid.largestShift);
  const tempoIsRounded = timeline.hasSteadyBeat && Math.abs(grid.bpm - timeline.bpm) >= 0.01;
  return [
    tempoIsRounded && `the tempo of ${timeline.bpm.toFixed(2)} bpm is rounded to ${grid.bpm}`,
    shiftMs > 0 && `notes move by up to ${shiftMs} ms to fall on ${grid.rowsPerBeat} rows per beat`,
    dropped > 0 && `${plural(dropped, "note")} left out: an instrument plays up to ${MAX_LANES} at once`,
    voices > SOINTU_VOICES && `the song needs ${voices} voices, and Sointu itself plays up to ${SOINTU_VOICES}`,
  ].filter((loss) => loss !== false);
}

/** Gives music its rows, its tracks and its instruments. */
export function arrange(timeline: Timeline, file: string | undefined): ImportedSong {
  if (!(timeline.seconds <= LIMITS.seconds)) {
    const hours = (timeline.seconds / 3600).toFixed(1);
    throw fileError(`the music lasts ${hours} hours, and the limit is ${LIMITS.seconds / 3600}`, file);
  }
  const grid = chooseGrid(timeline);
  const { bpm, rowsPerBeat, rowsPerPattern, rowSeconds } = grid;
  const length = Math.ceil(Math.round(timeline.seconds / rowSeconds) / rowsPerPattern);
  const sections = timeline.parts.map((part) => ({ part, ...assignLanes(part.notes, rowSeconds), voicesPerLane: 1 }));
  checkSize(sections, grid, length, file);
  addVoicesForTails(sections);
  const tracks = sections.flatMap(({ lanes, voicesPerLane }) =>
    lanes.map((lane) => toTrack(lane, voicesPerLane, rowsPerPattern, length)),
  );
  const patch = buildPatch(sections, timeline.master);
  const song: Song = { bpm, rowsPerBeat, score: { rowsPerPattern, length, tracks }, patch };
  try {
    assertPlayable(song);
  } catch (error) {
    throw error instanceof SongError ? fileError(error.problems[0]!.message, file) : error;
  }
  const dropped = sections.reduce((sum, section) => sum + section.dropped, 0);
  return { song, losses: describeLosses(timeline, grid, dropped, countVoices(patch)) };
}
