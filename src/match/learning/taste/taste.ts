import { addRWCircuit, type RWCircuit } from "../../../neural/dopamine/circuits.ts";
import { DopamineNetwork } from "../../../neural/dopamine/dopamine-network.ts";
import type { Inputs } from "../../../neural/model/driven-network.ts";
import { differenceOf, type Impression, SKETCH_SIZE, TRAITS } from "./traits.ts";

export interface Answer extends Impression {
  kept: boolean;
}

/** Plain data, fit for JSON. */
export interface StoredTaste {
  version: 1;
  answers: Answer[];
}

/** Each trait has a row of units, and each unit is most active at one value of it. */
const UNITS_PER_TRAIT = 9;
const TUNING_WIDTH = 0.14;
/** The first three traits are those that listeners notice most. */
const salienceOf = (trait: number): number => (trait < 3 ? 1 : 0.6);
/** A unit for each answer. Older ones are forgotten, so that taste can change. */
const MEMORY_SHAPE = [10, 20];
const MOST_ANSWERS = 200;
/** A power law singles out the nearest sounds, whether they lie a fraction of a decibel apart or many. */
const recallAt = (decibels: number): number => (decibels + 0.15) ** -3;
/** Recall that is weaker than this fades, so that a strange sound is judged by its traits alone. */
const FAINT_RECALL = 0.005;
/** Of the paths from the traits, from memory and from the baseline. */
const RATES = [0.015, 1, 0.1];
const REHEARSALS = 4;

function checkImpression(impression: Impression, place: string): Impression {
  const check = (values: unknown, name: string, count: number, min: number, max: number): number[] => {
    const fits = (value: unknown): boolean => typeof value === "number" && value >= min && value <= max;
    if (Array.isArray(values) && values.length === count && values.every(fits)) return [...values];
    throw new RangeError(`the ${name} of ${place} must be ${count} numbers from ${min} to ${max}`);
  };
  return {
    traits: check(impression?.traits, "traits", TRAITS.length, 0, 1),
    sketch: check(impression?.sketch, "sketch", SKETCH_SIZE, -60, 60),
  };
}

function readAnswers(stored: StoredTaste): Answer[] {
  if (stored?.version !== 1) throw new RangeError(`this Timbrel reads a taste of version 1, not ${stored?.version}`);
  if (!Array.isArray(stored.answers)) throw new TypeError("a taste must have a list of answers");
  return stored.answers.slice(-MOST_ANSWERS).map((answer, at) => {
    if (typeof answer?.kept !== "boolean") throw new TypeError(`answer ${at + 1} is neither kept nor skipped`);
    return { ...checkImpression(answer, `answer ${at + 1}`), kept: answer.kept };
  });
}

function encodeTraits(traits: readonly number[]): Float32Array {
  return new Float32Array(TRAITS.length * UNITS_PER_TRAIT).map((_, unit) => {
    const trait = Math.floor(unit / UNITS_PER_TRAIT);
    const offset = traits[trait]! - (unit % UNITS_PER_TRAIT) / (UNITS_PER_TRAIT - 1);
    return salienceOf(trait) * Math.exp(-0.5 * (offset / TUNING_WIDTH) ** 2);
  });
}

/**
 * A Rescorla-Wagner circuit that predicts whether a sound will be kept (1) or skipped (-1), from its traits and from
 * the earlier sounds that it recalls.
 */
export class Taste {
  readonly network: DopamineNetwork = new DopamineNetwork({ name: "Taste" });
  readonly #circuit: RWCircuit;
  #answers: Answer[];

  constructor(stored: StoredTaste = { version: 1, answers: [] }) {
    this.#answers = readAnswers(stored);
    const rows = TRAITS.map(({ low, high }) => `${low} to ${high}`).join(", ");
    const traits = this.network.addLayer("Traits", [TRAITS.length, UNITS_PER_TRAIT], {
      type: "Input",
      description: `How the sound is heard. The rows, from the front: ${rows}`,
    });
    const memory = this.network.addLayer("Memory", MEMORY_SHAPE, {
      type: "Input",
      description: "A unit for each earlier answer, active as far as the sound recalls that one",
    });
    const baseline = this.network.addLayer("Baseline", [1, 1], {
      type: "Input",
      description: "Always on: it learns how often any sound is kept, which is the best guess for a strange one",
    });
    memory.placeRightOf(traits, 3);
    baseline.placeRightOf(memory, 3);
    this.#circuit = addRWCircuit(this.network, { inputs: [traits, memory, baseline], space: 6 });
    this.#circuit.reward.description = "The answer: 1 for keep, -1 for skip";
    this.#circuit.reward.placement = { relation: "above", other: traits.name, xOffset: 4 };
    this.network.build();
    this.#rehearse();
  }

  get answers(): readonly Readonly<Answer>[] {
    return this.#answers;
  }

  /** From -1, surely skipped, to 1, surely kept, and beyond for what is even more or less to its liking. */
  predict(sound: Impression): number {
    this.network.run(this.#encode(checkImpression(sound, "a sound")), { learn: false, cycles: 1 });
    return this.#circuit.prediction.drive(0);
  }

  /**
   * Returns the dopamine: how much better (+) or worse (-) the answer was than predicted. `onFelt` is called at that
   * moment, to look at the network.
   */
  learn(sound: Impression, kept: boolean, onFelt?: () => void): number {
    const answer = { ...checkImpression(sound, "a sound"), kept };
    this.network.run(this.#eventOf(answer), { cycles: 1 });
    const dopamine = this.#circuit.dopamine.signal();
    onFelt?.();
    this.#answers = [...this.#answers, answer].slice(-MOST_ANSWERS);
    this.#rehearse();
    return dopamine;
  }

  reset(): void {
    this.#answers = [];
    this.#rehearse();
  }

  toJSON(): StoredTaste {
    return { version: 1, answers: structuredClone(this.#answers) };
  }

  #encode(sound: Impression): Inputs {
    const recall = new Float32Array(MOST_ANSWERS);
    for (const [unit, answer] of this.#answers.entries()) recall[unit] = recallAt(differenceOf(sound, answer));
    const total = recall.reduce((sum, strength) => sum + strength, FAINT_RECALL);
    return { Traits: encodeTraits(sound.traits), Memory: recall.map((strength) => strength / total), Baseline: [1] };
  }

  #eventOf(answer: Answer): Inputs {
    return { ...this.#encode(answer), Reward: [answer.kept ? 1 : -1] };
  }

  /** Going over all answers again lets each teach the units of later ones, and means that weights need no storing. */
  #rehearse(): void {
    const events = this.#answers.map((answer) => this.#eventOf(answer));
    this.network.initWeights();
    for (let round = 1; round <= REHEARSALS; round++) {
      for (const [at, path] of this.#circuit.paths.entries()) path.params.learning.rate = RATES[at]! / round;
      for (const event of events) this.network.run(event, { cycles: 1 });
    }
  }
}
