import { Random } from "../../../neural/random.ts";
import type { Instrument } from "../../../song/types.ts";
import { NonFiniteError } from "../../../synth/synthesizer.ts";
import { energyOf } from "../../distance.ts";
import { withGain } from "../../finish.ts";
import { renderNote } from "../../note.ts";
import { varyInstrument } from "../../variation/vary.ts";
import { Taste } from "./taste.ts";
import { AUDITION, differenceOf, type Impression, TraitMeter } from "./traits.ts";

export interface Candidate extends Impression {
  instrument: Instrument;
  /** One note of it, in mono at 44.1 kHz. */
  sound: Float32Array;
}

export interface Offer extends Candidate {
  /** What the taste expects: from -1, a skip, to 1, a keep. */
  prediction: number;
}

export interface EvolutionOptions {
  /** What has been learned so far. It goes on learning. */
  taste?: Taste | undefined;
  seed?: number | undefined;
  /** How far variations stray, from 0 to 1. 0.5 by default. */
  amount?: number | undefined;
  /** The key that they are heard on: 72, middle C, by default. */
  note?: number | undefined;
  /** The share of variations that come from sounds that were kept, and not from the first. 0.5 by default. */
  breeding?: number | undefined;
}

const FRESH_PER_OFFER = 3;
const FIRST_CANDIDATES = 8;
const MOST_CANDIDATES = 48;
const ATTEMPTS = 60;
const RECENT_KEEPS = 6;
/** Sounds that differ by fewer decibels than this are too alike to offer both. */
const SAME = 0.1;
/** The user chose the first instrument, so until answers say otherwise, a sound loses this much for being far from it. */
const [STRAYING, FAR_DB] = [0.4, 10];
/** Variations of a kept sound are smaller, down to this share of the amount, to refine it. */
const FINEST = 0.1;
/** A variation that needs more than this either way to match the first in level is broken rather than different. */
const MOST_GAIN = 30;

function peakOf(sound: Float32Array): number {
  let peak = 0;
  for (let at = 0; at < sound.length; at++) peak = Math.max(peak, Math.abs(sound[at]!));
  return peak;
}

/** The root mean square of the loudest tenth of a second. */
function loudnessOf(sound: Float32Array): number {
  const size = 4410;
  let loudest = 0;
  for (let at = 0; at < sound.length; at += size) loudest = Math.max(loudest, energyOf(sound.subarray(at, at + size)));
  return Math.sqrt(loudest / size);
}

/** Offers variations of an instrument, one at a time: of those that it has listened to, the one its taste likes best. */
export class Evolution {
  taste: Taste;
  readonly origin: Candidate;
  readonly kept: Candidate[] = [];
  readonly #random: Random;
  readonly #meter = new TraitMeter();
  readonly #settings: { amount: number; note: number; breeding: number };
  readonly #loudness: number;
  /** A click as loud as a held note would be far too high. */
  readonly #highestPeak: number;
  readonly #offered: Impression[];
  #waiting: Candidate[] = [];
  #current: Offer | undefined;

  constructor(instrument: Instrument, options: EvolutionOptions = {}) {
    const { taste = new Taste(), seed = 1, amount = 0.5, note = 72, breeding = 0.5 } = options;
    if (!(amount > 0 && amount <= 1)) throw new RangeError(`amount must be above 0 and at most 1, not ${amount}`);
    if (!(breeding >= 0 && breeding <= 1)) throw new RangeError(`breeding must be from 0 to 1, not ${breeding}`);
    this.taste = taste;
    this.#random = new Random(seed);
    this.#settings = { amount, note, breeding };
    const sound = renderNote(instrument, { ...AUDITION, note });
    this.#loudness = loudnessOf(sound);
    this.#highestPeak = 3 * peakOf(sound);
    if (this.#loudness < 1e-5)
      throw new RangeError(`${instrument.name || "the instrument"} makes no sound by itself, so it cannot be varied`);
    this.origin = { instrument, sound, ...this.#meter.measure(sound) };
    this.#offered = [this.origin];
  }

  /** The next offer. One that was left unanswered teaches nothing. */
  next(): Offer {
    this.#waiting = this.#waiting.filter((candidate) => this.#isNew(candidate));
    const wanted = Math.max(this.#waiting.length + FRESH_PER_OFFER, FIRST_CANDIDATES);
    for (let attempt = 0; this.#waiting.length < wanted && attempt < ATTEMPTS; attempt++) {
      const candidate = this.#vary();
      // Small variations run out of new sounds, and then a familiar one is better than none.
      if (candidate && (attempt > ATTEMPTS / 4 || this.#isNew(candidate))) this.#waiting.push(candidate);
    }
    const ranked = this.#waiting.map((candidate) => ({ ...candidate, prediction: this.taste.predict(candidate) }));
    const appealOf = (offer: Offer): number =>
      offer.prediction - STRAYING * Math.sqrt(Math.min(differenceOf(offer, this.origin) / FAR_DB, 1));
    const [best, ...others] = ranked.sort((a, b) => appealOf(b) - appealOf(a));
    if (!best) throw new Error("no variation of this instrument could be played");
    this.#waiting = others.slice(0, MOST_CANDIDATES);
    this.#offered.push({ traits: best.traits, sketch: best.sketch });
    this.#current = { ...best, prediction: Math.min(Math.max(best.prediction, -1), 1) };
    return this.#current;
  }

  /** Keeps or skips the last offer. Returns the dopamine: how much better (+) or worse (-) that was than predicted. */
  answer(kept: boolean): number {
    const offer = this.#current;
    if (!offer) throw new Error("there is no offer to answer: call next() first");
    this.#current = undefined;
    if (kept) this.kept.push(offer);
    return this.taste.learn(offer, kept);
  }

  #isNew(candidate: Impression): boolean {
    return this.#offered.every((other) => differenceOf(candidate, other) >= SAME);
  }

  /** The better liked of two recent keeps, so that a keep by mistake has few descendants. */
  #pickParent(): Candidate | undefined {
    const recent = this.kept.slice(-RECENT_KEEPS);
    const [a, b] = [recent[this.#random.below(recent.length)], recent[this.#random.below(recent.length)]];
    return a && b && this.taste.predict(b) > this.taste.predict(a) ? b : a;
  }

  /** Nothing if it blows up, or cannot be brought to about the level of the first. */
  #vary(): Candidate | undefined {
    const { note, breeding } = this.#settings;
    const parent = this.#random.next() < breeding ? this.#pickParent() : undefined;
    const amount = this.#settings.amount * (parent ? FINEST ** this.#random.next() : 1);
    const seed = this.#random.below(2 ** 32);
    const instrument = varyInstrument((parent ?? this.origin).instrument, { seed, amount, note });
    try {
      const sound = renderNote(instrument, { ...AUDITION, note });
      const matching = this.#loudness / loudnessOf(sound);
      if (!(matching > 1 / MOST_GAIN && matching < MOST_GAIN)) return undefined;
      const gain = Math.min(matching, this.#highestPeak / peakOf(sound));
      for (let at = 0; at < sound.length; at++) sound[at]! *= gain;
      return {
        instrument: { ...instrument, units: withGain(instrument.units, gain) },
        sound,
        ...this.#meter.measure(sound),
      };
    } catch (error) {
      if (error instanceof NonFiniteError) return undefined;
      throw error;
    }
  }
}
