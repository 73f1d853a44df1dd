import { checkWhole } from "../../audio/quantities.ts";
import { checkPositive, withDefaults } from "../settings.ts";
import type { Tensor } from "../tensor.ts";
import { type ActivationSettings, activationSettings, noisyActivation } from "./activation.ts";

/** Feed-forward and feedback inhibition of a group of units. */
export interface InhibitionSettings {
  /** 0 switches it off. */
  strength: number;
  feedForward: number;
  /** The drive below which there is no feed-forward inhibition. */
  feedForwardOffset: number;
  /** 0 takes the group's mean drive, and 1 its highest. */
  maxVersusMean: number;
  feedback: number;
  /** In iterations. */
  feedbackTime: number;
}

export interface IonChannels {
  excitatory: number;
  leak: number;
  inhibitory: number;
}

export interface KwtaOptions {
  /** Whether units also compete within their pool. That is the default where there are pools. */
  by?: "pool" | "layer" | undefined;
  maxIterations?: number;
  /** Settling ends once no unit moves by this much. */
  tolerance?: number;
  /** In iterations. */
  activityTime?: number;
  layer?: Partial<InhibitionSettings>;
  pool?: Partial<InhibitionSettings>;
  conductance?: Partial<IonChannels>;
  reversal?: Partial<IonChannels>;
  activation?: Partial<ActivationSettings>;
}

export interface Settled extends Tensor {
  readonly iterations: number;
}

const LEAST_ITERATIONS = 4;
const INHIBITION = { feedForward: 1, feedForwardOffset: 0.1, maxVersusMean: 0, feedback: 1, feedbackTime: 1.4 };

const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const feedForwardOf = (drive: number, { feedForward, feedForwardOffset }: InhibitionSettings): number =>
  feedForward * Math.max(0, drive - feedForwardOffset);

/** Gives a group's inhibition for each iteration in turn. The first sees no activity yet. */
function inhibitor(drive: Float64Array, activity: Float64Array, settings: InhibitionSettings): () => number {
  const [average, highest] = [mean(drive), drive.reduce((a, b) => Math.max(a, b))];
  const feedForward = feedForwardOf(average + settings.maxVersusMean * (highest - average), settings);
  let feedback: number | undefined;
  return () => {
    feedback =
      feedback === undefined ? 0 : feedback + (settings.feedback * mean(activity) - feedback) / settings.feedbackTime;
    return settings.strength * (feedForward + feedback);
  };
}

/** k-winners-take-all with no k: units settle under shared inhibition, which leaves the most driven few active. */
export class Kwta {
  readonly by: "pool" | "layer";
  readonly #limits: { maxIterations: number; tolerance: number; activityTime: number };
  readonly #layer: InhibitionSettings;
  readonly #pool: InhibitionSettings;
  readonly #activityFor: (drive: number, inhibition: number) => number;

  /** In a `shape` of four dimensions, the last two are a pool. */
  constructor(
    shape: readonly number[],
    { by, layer, pool, conductance, reversal, activation, ...limits }: KwtaOptions = {},
  ) {
    this.by = by ?? (shape.length === 4 ? "pool" : "layer");
    if (this.by !== "layer" && this.by !== "pool") throw new RangeError(`kWTA is by pool or by layer, not by ${by}`);
    if (this.by === "pool" && shape.length !== 4) throw new RangeError('kWTA by pool needs the Gabor layout "pools"');
    this.#limits = withDefaults("kwta", { maxIterations: 20, tolerance: 0.005, activityTime: 3 }, limits);
    checkWhole("maxIterations", this.#limits.maxIterations, 1, 10_000);
    checkPositive("activityTime", this.#limits.activityTime);
    this.#layer = withDefaults("layer", { strength: 1.8, ...INHIBITION }, layer);
    this.#pool = withDefaults("pool", { strength: 2, ...INHIBITION }, pool);
    for (const { feedbackTime } of [this.#layer, this.#pool]) checkPositive("feedbackTime", feedbackTime);
    const open = withDefaults("conductance", { excitatory: 0.5, leak: 0.1, inhibitory: 1 }, conductance);
    const rest = withDefaults("reversal", { excitatory: 1, leak: 0.3, inhibitory: 0.3 }, reversal);
    const { threshold } = activationSettings(activation);
    const headroom = checkPositive("the excitatory reversal potential less the threshold", rest.excitatory - threshold);
    const perInhibition = (open.inhibitory * (threshold - rest.inhibitory)) / headroom;
    const leak = (open.leak * (threshold - rest.leak)) / headroom;
    const activate = noisyActivation(activation);
    this.#activityFor = (drive, inhibition) => activate(open.excitatory * drive - perInhibition * inhibition - leak);
  }

  /** `extra` is further inhibition for each unit, such as its neighbours'. */
  apply({ shape, data: drive }: Tensor, extra?: Tensor): Settled {
    const { maxIterations, tolerance, activityTime } = this.#limits;
    const activity = drive.slice();
    const size = this.by === "pool" ? shape[2]! * shape[3]! : drive.length;
    const layer = inhibitor(drive, activity, this.#layer);
    const pools = Array.from({ length: drive.length / size }, (_, pool) => {
      const part = (values: Float64Array): Float64Array => values.subarray(pool * size, (pool + 1) * size);
      return inhibitor(part(drive), part(activity), this.#pool);
    });
    for (let iterations = 1; ; iterations++) {
      const ofLayer = layer();
      const ofPools = pools.map((pool) => pool());
      let largestMove = 0;
      for (let unit = 0; unit < drive.length; unit++) {
        const inhibition = this.#combine(ofLayer, ofPools[Math.floor(unit / size)]!, extra?.data[unit] ?? 0);
        const move = (this.#activityFor(drive[unit]!, inhibition) - activity[unit]!) / activityTime;
        activity[unit]! += move;
        largestMove = Math.max(largestMove, Math.abs(move));
      }
      const hasSettled = iterations >= LEAST_ITERATIONS && largestMove < tolerance;
      if (hasSettled || iterations === maxIterations) return { shape, data: activity, iterations };
    }
  }

  #combine(ofLayer: number, ofPool: number, extra: number): number {
    if (this.by === "layer") return ofLayer + extra;
    return Math.max(ofLayer, ofPool, this.#pool.strength * feedForwardOf(extra, this.#pool));
  }
}
