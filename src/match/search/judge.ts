import { PitchTracker } from "../../hearing/pitch.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { Unit } from "../../song/types.ts";
import { NonFiniteError } from "../../synth/synthesizer.ts";
import { Comparison, Ear } from "../distance.ts";
import { mostGain } from "../finish.ts";
import { type NotePlayer, ROW_FRAMES } from "../note.ts";
import { centsBetween, mainPitch, withinOctave } from "../target/steady-pitch.ts";
import type { Target } from "../target/target.ts";

/** An instrument, and how it is played. */
export interface Candidate {
  units: Unit[];
  note: number;
  /** Absent if the key stays down. */
  heldRows: number | undefined;
}

export interface Scored extends Candidate {
  /** In decibels. */
  distance: number;
  /** The distance, and what size and bad tuning add to it. This is what the search lowers. */
  cost: number;
  /** What brings it to the recording's level. */
  gain: number;
}

/** A unit takes about four bytes, and has to bring the sound this many decibels nearer to earn them. */
export const UNIT_COST = 0.025;
/** A higher RMS comes from a filter or a delay on the edge of blowing up. */
const LOUDEST = 8;
const IN_TUNE_CENTS = 5;
const COST_PER_CENT = 0.04;
const UNTUNED_COST = 2;
/** A fifth: an octave could not be told from an error of the pitch tracker. */
const OTHER_KEY = 7;

/** Renders candidates and holds them against the recording. */
export class Judge {
  readonly target: Target;
  readonly whole: Comparison;
  /** Every note that has been rendered. */
  evaluations = 0;
  readonly #sound: Float32Array;
  readonly #errors: Float32Array;
  #tracker: PitchTracker | undefined;

  constructor(target: Target) {
    this.target = target;
    this.whole = new Comparison(new Ear(), target.samples);
    this.#sound = new Float32Array(target.samples.length);
    this.#errors = new Float32Array(this.whole.levels.length);
  }

  /** Infinite for a candidate that blows up, or is too quiet to be brought to the recording's level. */
  measure(
    player: NotePlayer,
    candidate: Candidate,
    comparison: Comparison,
    errors: Float32Array,
  ): Pick<Scored, "distance" | "gain"> {
    const energy = this.#play(player, candidate.note, candidate.heldRows);
    const gain = comparison.gainFor(energy);
    if (!(this.#isSane(energy) && gain < mostGain(candidate.units))) return { distance: Infinity, gain: 1 };
    return { distance: comparison.compare(this.#sound, energy, errors), gain };
  }

  /** The tuning is looked at only if the candidate could still come under `toBeat`. */
  score(player: NotePlayer, candidate: Candidate, toBeat: number = Infinity): Scored {
    const { units, note, heldRows } = candidate;
    const { distance, gain } = this.measure(player, candidate, this.whole, this.#errors);
    const cost = distance + UNIT_COST * units.length;
    return {
      units,
      note,
      heldRows,
      distance,
      gain,
      cost: cost < toBeat ? cost + this.#mistuning(player, candidate) : cost,
    };
  }

  #isSane(energy: number): boolean {
    return energy < LOUDEST ** 2 * this.#sound.length;
  }

  #play(player: NotePlayer, note: number, heldRows: number | undefined): number {
    this.evaluations++;
    try {
      return player.play(this.#sound, note, (heldRows ?? Infinity) * ROW_FRAMES);
    } catch (error) {
      if (error instanceof NonFiniteError) return Number.NaN;
      throw error;
    }
  }

  /** Of the note that was played last, and of another key. */
  #mistuning(player: NotePlayer, { note, heldRows }: Candidate): number {
    const { pitch } = this.target;
    if (pitch === undefined) return 0;
    this.#tracker ??= new PitchTracker(SAMPLE_RATE, { lowHz: pitch / 2.5, highHz: SAMPLE_RATE / 4 });
    const costAgainst = (wanted: number, allowance: number): number => {
      const heard = mainPitch(this.#tracker!, this.#sound);
      if (!heard || heard.share < 0.5) return UNTUNED_COST;
      const cents = Math.abs(withinOctave(centsBetween(wanted, heard.hertz)));
      return Math.min(COST_PER_CENT * Math.max(cents - allowance, 0), UNTUNED_COST);
    };
    const here = costAgainst(pitch, IN_TUNE_CENTS);
    const interval = pitch < 1000 ? OTHER_KEY : -OTHER_KEY;
    if (!this.#isSane(this.#play(player, note + interval, heldRows))) return Infinity;
    return here + costAgainst(pitch * 2 ** (interval / 12), 2 * IN_TUNE_CENTS);
  }
}
