import type { Unit } from "../../song/types.ts";
import type { Comparison } from "../distance.ts";
import { NotePlayer, ROW_FRAMES } from "../note.ts";
import type { Random } from "../random.ts";
import { even, type Knob, knobsOf } from "../variation/knobs.ts";
import { copyUnits } from "../variation/stack.ts";
import type { Candidate, Judge, Scored } from "./judge.ts";

/** What the trials of one job share. */
export interface Bench {
  judge: Judge;
  /** The frames that this job looks at. */
  sketch: Comparison;
  random: Random;
  isSpent(): boolean;
}

/** One structure, compiled once, whose knobs are being searched. */
export class Trial implements Candidate {
  readonly bench: Bench;
  readonly units: Unit[];
  readonly note: number;
  heldRows: number | undefined;
  readonly knobs: Knob[];
  /** How the errors change with each knob's position, as it was last measured. */
  readonly slopes: Map<Knob, Float32Array> = new Map();
  /** These three are of the knobs as they stand. */
  distance: number = Infinity;
  gain = 1;
  errors: Float32Array;
  /** The errors of the last `attempt`, if it was not kept. */
  attempted: Float32Array;
  readonly #player: NotePlayer;

  /** It takes the units as its own. */
  constructor(bench: Bench, { units, note, heldRows }: Candidate) {
    this.bench = bench;
    this.units = units;
    this.note = note;
    this.heldRows = heldRows;
    this.#player = new NotePlayer(units);
    const knobs = knobsOf(units, bench.judge.target.pitch !== undefined);
    this.knobs =
      heldRows === undefined
        ? knobs.filter(({ name, unit }) => name !== "release" || unit?.type !== "envelope")
        : [...knobs, this.#holdKnob()];
    this.errors = new Float32Array(bench.sketch.levels.length);
    this.attempted = this.errors.slice();
    this.attempt([], []);
  }

  /** Tries values and returns their distance. They are kept if they are better, or worse by less than `allowance`. */
  attempt(knobs: readonly Knob[], values: readonly number[], allowance = 0): number {
    const before = knobs.map(({ value }) => value);
    this.#turn(knobs, values);
    const { distance, gain } = this.bench.judge.measure(this.#player, this, this.bench.sketch, this.attempted);
    if (distance < this.distance + allowance) {
      [this.distance, this.gain] = [distance, gain];
      [this.errors, this.attempted] = [this.attempted, this.errors];
    } else this.#turn(knobs, before);
    return distance;
  }

  /** On all frames. */
  score(toBeat?: number): Scored {
    return { ...this.bench.judge.score(this.#player, this, toBeat), units: copyUnits(this.units) };
  }

  /** A trial of another structure. It starts with the slopes of the units that `origins` traces to this one. */
  branch(units: Unit[], origins: readonly number[]): Trial {
    const child = new Trial(this.bench, { units, note: this.note, heldRows: this.heldRows });
    for (const knob of child.knobs) {
      const origin = knob.unit && this.units[origins[units.indexOf(knob.unit)]!];
      const same = this.knobs.find(({ unit, name }) => unit === origin && name === knob.name);
      if (same && this.slopes.has(same)) child.slopes.set(knob, this.slopes.get(same)!);
    }
    return child;
  }

  #turn(knobs: readonly Knob[], values: readonly number[]): void {
    for (const [index, knob] of knobs.entries()) {
      if (knob.value === values[index]) continue;
      knob.value = values[index]!;
      if (knob.unit) this.#player.update(this.units.indexOf(knob.unit), knob.unit, knob.parameters);
    }
  }

  #holdKnob(): Knob {
    const trial = this;
    const high = Math.ceil(this.bench.judge.target.samples.length / ROW_FRAMES);
    return {
      ...even(2),
      ...{ name: "hold", parameters: [], low: 1, high },
      get value() {
        return trial.heldRows!;
      },
      set value(rows) {
        trial.heldRows = rows;
      },
    };
  }
}
