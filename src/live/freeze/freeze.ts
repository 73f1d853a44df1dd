import { assertPlayable } from "../../song/check.ts";
import { toTrack } from "../../song/exchange/lanes.ts";
import type { ImportedSong } from "../../song/exchange/timeline.ts";
import { LIMITS } from "../../song/limits.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { plural } from "../../song/problems.ts";
import type { Score, Song } from "../../song/types.ts";
import { countVoices } from "../../song/wiring.ts";
import type { Program } from "../language/program.ts";
import type { Mixer } from "../sound/mixer.ts";
import type { Cue, NoteCue, TurnCue } from "../sound/part.ts";
import { type RecordOptions, record } from "../sound/record.ts";
import { Ids } from "./controls.ts";
import { chooseGrid, choosePatternRows, fixedGrid, type Grid, type Moments, shiftOf } from "./grid.ts";
import { groupBy, type Rounding, Section, type Staff } from "./section.ts";

export interface FreezeOptions extends RecordOptions {
  /** By default the fewest that keep every note within 1 ms of its time. */
  rowsPerBeat?: number | undefined;
}

const SOINTU_VOICES = 32;
/** Keeps the written song within the size of file that can be read again. */
const MOST_SCORE_VALUES = LIMITS.fileBytes / 4;

function writeStaves(notes: NoteCue[], turns: TurnCue[], grid: Grid): { staves: Staff[]; rounding: Rounding } {
  const rounding = { cents: 0, decibels: 0, knobSteps: 0, merged: 0 };
  const ids = new Ids();
  const turnsByPart = groupBy(turns, (turn) => turn.part);
  const staves = [...groupBy(notes, (note) => note.part)].flatMap(([part, played]) =>
    new Section(part, grid, ids, rounding).write(played, turnsByPart.get(part) ?? []),
  );
  return { staves, rounding };
}

function writeScore(staves: Staff[], grid: Grid, frames: number, lastOnset: number): Score {
  const rows = Math.max(grid.rowOf(frames), grid.rowOf(lastOnset) + 1);
  const rowsPerPattern = choosePatternRows(grid, rows);
  const length = Math.ceil(rows / rowsPerPattern);
  const tracks = staves.flatMap(({ lanes, isControl }) =>
    lanes.map((events) => ({
      ...toTrack({ events, freeFrom: 0 }, 1, rowsPerPattern, length),
      ...(isControl && { effect: true }),
    })),
  );
  return { rowsPerPattern, length, tracks };
}

const sizeOf = ({ tracks, length, rowsPerPattern }: Score): number =>
  tracks.reduce((sum, { patterns }) => sum + length + patterns.length * rowsPerPattern, 0);

function describeLosses(song: Song, grid: Grid, moments: Moments, rounding: Rounding): string[] {
  const milliseconds = (frames: number[]): number =>
    (1000 * frames.reduce((most, frame) => Math.max(most, shiftOf(grid, frame)), 0)) / SAMPLE_RATE;
  const [onsets, others] = [milliseconds(moments.onsets), milliseconds(moments.others)];
  const { cents, decibels, knobSteps, merged } = rounding;
  const voices = countVoices(song.patch);
  return [
    onsets > 0 && `notes move by up to ${onsets.toFixed(2)} ms to fall on ${grid.rowsPerBeat} rows per beat`,
    others >= 0.05 && `releases and turns of knobs move by up to ${others.toFixed(1)} ms`,
    cents >= 0.05 && `pitches are rounded by up to ${cents.toFixed(1)} cents`,
    decibels >= 0.005 && `levels are rounded by up to ${decibels.toFixed(2)} dB`,
    knobSteps >= 0.005 && `knobs are rounded to whole values, by up to ${knobSteps.toFixed(2)}`,
    merged > 0 && `${plural(merged, "note")} left out: a later one falls on the same row`,
    voices > SOINTU_VOICES && `the song needs ${voices} voices, and Sointu itself plays up to ${SOINTU_VOICES}`,
  ].filter((loss) => loss !== false);
}

function sortCues(cues: Cue[], frames: number) {
  const notes = cues.filter((cue) => cue.type === "note");
  const turns = cues.filter((cue) => cue.type === "turn");
  const releases = notes.map(({ release }) => release).filter((frame) => frame < frames);
  const onsets = [...new Set(notes.map(({ frame }) => frame))];
  return { notes, turns, moments: { onsets, others: [...new Set([...releases, ...turns.map(({ frame }) => frame)])] } };
}

/** Makes a song of what a mixer holds. `bpm` is the tempo that the performer started with. */
export function freeze({ cues, frames }: Mixer, bpm: number, rowsPerBeat?: number): ImportedSong {
  const { notes, turns, moments } = sortCues(cues, frames);
  if (notes.length === 0) throw new RangeError("the performance has no notes to make a song of");
  const tempos = cues.filter((cue) => cue.type === "tempo");
  const tempo = tempos.findLast(({ frame }) => frame === 0)?.bpm ?? bpm;
  const isSteady = tempos.every(({ frame }) => frame === 0);
  for (let shortestRow = 1; ; ) {
    const grid =
      rowsPerBeat === undefined ? chooseGrid(tempo, moments, shortestRow) : fixedGrid(tempo, isSteady, rowsPerBeat);
    const { staves, rounding } = writeStaves(notes, turns, grid);
    const score = writeScore(staves, grid, frames, moments.onsets.at(-1)!);
    if (sizeOf(score) > MOST_SCORE_VALUES) {
      if (rowsPerBeat !== undefined || grid.rowsPerBeat === 1) {
        throw new RangeError(
          `the score would have ${sizeOf(score)} rows in all, and the limit is ${MOST_SCORE_VALUES}`,
        );
      }
      shortestRow = 1.5 * grid.rowFrames;
      continue;
    }
    const song = {
      bpm: grid.bpm,
      rowsPerBeat: grid.rowsPerBeat,
      score,
      patch: staves.map((staff) => staff.instrument),
    };
    assertPlayable(song);
    const tempoLosses = [
      !isSteady && `a song has one tempo, so notes are placed by the clock, and its beats stay at ${grid.bpm} bpm`,
      isSteady && tempo !== grid.bpm && `the tempo of ${+tempo.toFixed(3)} bpm is written as ${grid.bpm}`,
    ].filter((loss) => loss !== false);
    return { song, losses: [...tempoLosses, ...describeLosses(song, grid, moments, rounding)] };
  }
}

/**
 * So many beats of a program as a song, with a sentence for each thing that had to be rounded. Instruments that are
 * JavaScript functions are left out.
 * @throws ProgramError
 */
export function freezeProgram(program: Program, { rowsPerBeat, ...options }: FreezeOptions): ImportedSong {
  return freeze(record(program, options).mixer, options.bpm ?? 120, rowsPerBeat);
}
