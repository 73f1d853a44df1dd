import { withFreshIds } from "../../song/edit.ts";
import { RELEASE } from "../../song/exchange/timeline.ts";
import type { Instrument } from "../../song/types.ts";
import { parameterOf, TRACKING } from "../../song/units.ts";
import type { NoteCue, Part, TurnCue } from "../sound/part.ts";
import { addLevel, controller, type Ids, pitchTargets, TUNING } from "./controls.ts";
import type { Grid } from "./grid.ts";

/** An instrument of the song with, for each of its voices, the notes by row. */
export interface Staff {
  instrument: Instrument;
  lanes: Map<number, number>[];
  isControl: boolean;
}

/** The most that anything was rounded by. */
export interface Rounding {
  cents: number;
  decibels: number;
  knobSteps: number;
  /** Notes that met a later one on their row. */
  merged: number;
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))!).push(item);
  return groups;
}

/** Writes one part's cues as its instrument, after the controllers that it needs, so that they act on the same frame. */
export class Section {
  readonly #instrument: Instrument;
  readonly #grid: Grid;
  readonly #ids: Ids;
  readonly #rounding: Rounding;
  readonly #controls: Staff[] = [];

  constructor(part: Part, grid: Grid, ids: Ids, rounding: Rounding) {
    this.#instrument = withFreshIds(part.instrument, []);
    this.#grid = grid;
    this.#ids = ids;
    this.#rounding = rounding;
    ids.adopt(this.#instrument);
  }

  write(notes: NoteCue[], turns: TurnCue[]): Staff[] {
    const voices = [...groupBy(notes, (note) => note.voice).values()];
    this.#instrument.numVoices = voices.length;
    // Knobs are found by their units' places, which the faders shift.
    this.#writeTurns(turns);
    this.#writeTuning(notes, voices);
    this.#writeLevels(notes, voices);
    const lanes = voices.map((each) => this.#laneOf(each));
    return [...this.#controls, { instrument: this.#instrument, lanes, isControl: false }];
  }

  #laneOf(notes: NoteCue[]): Map<number, number> {
    const { rowOf } = this.#grid;
    const lane = new Map<number, number>();
    for (const [index, { frame, note, release }] of notes.entries()) {
      const next = notes[index + 1];
      lane.set(rowOf(frame), Math.round(note));
      if (next && next.frame > frame && rowOf(next.frame) === rowOf(frame)) this.#rounding.merged++;
      const end = Math.max(rowOf(frame) + 1, rowOf(release));
      if (end < (next ? rowOf(next.frame) : Infinity)) lane.set(end, RELEASE);
    }
    return lane;
  }

  #addControl(instrument: Instrument, values: [frame: number, note: number][]): void {
    const byRow = new Map(values.map(([frame, note]) => [this.#grid.rowOf(frame), note]));
    this.#controls.push({ instrument, lanes: [byRow], isControl: true });
  }

  /** One controller for each voice, or one for all if the value never changes. */
  #controlVoices(
    voices: NoteCue[][],
    noteFor: (note: NoteCue) => number,
    build: (suffix: string, voice: number) => Instrument,
  ): void {
    const values = new Set(voices.flat().map(noteFor));
    if (values.size === 1) {
      this.#addControl(build("", 0), [[0, [...values][0]!]]);
      return;
    }
    for (const [index, notes] of voices.entries()) {
      const changes = notes.map((note): [number, number] => [note.frame, noteFor(note)]);
      this.#addControl(build(voices.length > 1 ? ` ${index + 1}` : "", index + 1), changes);
    }
  }

  #writeTuning(notes: NoteCue[], voices: NoteCue[][]): void {
    const { name, units } = this.#instrument;
    const targets = pitchTargets(this.#instrument);
    const fractionOf = ({ note }: NoteCue): number => note - Math.round(note);
    const stepsOf = (note: NoteCue): number => Math.round(fractionOf(note) * TUNING.stepsPerSemitone);
    // A delay that is tuned to the note follows only whole ones.
    const isString = units.some(
      (unit) => unit.type === "delay" && parameterOf(unit, "notetracking") === TRACKING.pitch,
    );
    for (const note of targets.length > 0 || isString ? notes : []) {
      const kept = isString ? 0 : stepsOf(note) / TUNING.stepsPerSemitone;
      this.#rounding.cents = Math.max(this.#rounding.cents, 100 * Math.abs(fractionOf(note) - kept));
    }
    if (targets.length === 0 || notes.every((note) => stepsOf(note) === 0)) return;
    this.#controlVoices(
      voices,
      (note) => 64 + stepsOf(note),
      (suffix, voice) => controller(`${name} tuning${suffix}`, targets, voice, this.#ids, TUNING.amount, TUNING.scale),
    );
  }

  #writeLevels(notes: NoteCue[], voices: NoteCue[][]): void {
    const loudest = notes.reduce((most, { gain }) => Math.max(most, gain), 0);
    const noteFor = ({ gain }: NoteCue): number => Math.max(2, Math.round(128 * Math.sqrt(gain / loudest)));
    const varies = notes.some((note) => noteFor(note) !== 128);
    const { level, targets } = addLevel(this.#instrument, loudest, varies);
    for (const note of notes) {
      const error = 20 * Math.log10((level * (noteFor(note) / 128) ** 2) / note.gain);
      this.#rounding.decibels = Math.max(this.#rounding.decibels, Math.abs(error));
    }
    if (targets.length === 0) return;
    this.#controlVoices(voices, noteFor, (suffix, voice) =>
      controller(`${this.#instrument.name} level${suffix}`, targets, voice, this.#ids, 0.5),
    );
  }

  #writeTurns(turns: TurnCue[]): void {
    for (const moves of groupBy(turns, ({ unit, parameter }) => `${unit} ${parameter}`).values()) {
      const { parameter } = moves[0]!;
      const unit = this.#instrument.units[moves[0]!.unit]!;
      const values = moves.map(({ frame, value }): [number, number] => {
        this.#rounding.knobSteps = Math.max(this.#rounding.knobSteps, Math.abs(value - Math.round(value)));
        return [frame, Math.round(value)];
      });
      if (values[0]![0] > 0) values.unshift([0, parameterOf(unit, parameter)]);
      const isStill = values.every(([, value]) => value === values[0]![1]);
      unit.parameters[parameter] = isStill ? values[0]![1] : 0;
      if (isStill) continue;
      // Notes 0 and 1 are no values, so the track holds each plus 64.
      const name = `${this.#instrument.name} ${unit.type} ${parameter}`;
      const notes = values.map(([frame, value]): [number, number] => [frame, value + 64]);
      this.#addControl(controller(name, [{ unit, port: parameter }], 0, this.#ids, 0.5), notes);
    }
  }
}
