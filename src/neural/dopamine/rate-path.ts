import { checkType } from "../model/driven-network.ts";
import { Path, type PathOptions } from "../model/path.ts";
import type { Pattern } from "../patterns/pattern.ts";
import type { Random } from "../random.ts";
import { RWPredictionLayer } from "./layers.ts";
import { OpponentLayer, type RateLayer } from "./rate-layer.ts";

export interface RatePathParams {
  learning: {
    on: boolean;
    rate: number;
    /** The share of the rate at which the unit of the other sign is weakened. */
    oppositeRate: number;
    /** Dopamine of this size or less teaches nothing. */
    tolerance: number;
  };
  /** Weights start within `spread` of `mean`. */
  initial: { mean: number; spread: number };
}

/**
 * Paths of type RW and TD learn from their receiver's dopamine, times the sender's activity in this event (RW) or in
 * the previous one (TD). Those of other types keep their weights.
 */
export class RatePath extends Path<RatePathParams> {
  declare readonly sender: RateLayer;
  declare readonly receiver: RateLayer;
  override readonly keyParameters: readonly string[] = ["learning.rate"];

  constructor(sender: RateLayer, receiver: RateLayer, options: PathOptions & { pattern: Pattern }) {
    const type = checkType(options.type ?? "Forward", ["Forward", "Back", "Lateral", "Inhib", "RW", "TD"], "path");
    const learns = type === "RW" || type === "TD";
    if (learns && !receiver.hasVariable("DA")) throw new RangeError(`${receiver.label} gets no dopamine to learn from`);
    super(sender, receiver, options, {
      learning: { on: learns, rate: 0.04, oppositeRate: 1, tolerance: 0 },
      initial: type === "RW" ? { mean: 0, spread: 0 } : { mean: 0.5, spread: 0.25 },
    });
  }

  initWeights(random: Random): void {
    const { mean, spread } = this.params.initial;
    const weights = this.values("Wt");
    for (let at = 0; at < weights.length; at++) weights[at] = mean + random.around(spread);
    this.values("DWt").fill(0);
  }

  /** Adds the weighted activity of the senders to the receiver's `Ge`. */
  deliver(data: number): void {
    const { starts, senders } = this.connections;
    const [weights, sent, sums] = [
      this.values("Wt"),
      this.sender.values("Act", data),
      this.receiver.values("Ge", data),
    ];
    for (let unit = 0; unit < sums.length; unit++) {
      let sum = 0;
      for (let at = starts[unit]!, end = starts[unit + 1]!; at < end; at++) sum += weights[at]! * sent[senders[at]!]!;
      sums[unit]! += this.type === "Inhib" ? -sum : sum;
    }
  }

  learn(patterns: number): void {
    const changes = this.values("DWt").fill(0);
    for (let data = 0; data < patterns; data++) this.addChanges(changes, data);
    const weights = this.values("Wt");
    for (let at = 0; at < weights.length; at++) weights[at] = Math.max(0, weights[at]! + changes[at]!);
  }

  private isSaturated(dopamine: number, data: number): boolean {
    const { receiver } = this;
    if (!(receiver instanceof RWPredictionLayer)) return false;
    const { min, max } = receiver.params.range;
    return dopamine > 0 ? receiver.drive(data) > max : receiver.drive(data) < min;
  }

  private addChanges(changes: Float32Array, data: number): void {
    const { rate, oppositeRate, tolerance } = this.params.learning;
    const { receiver } = this;
    const dopamine = receiver.value("DA", 0, data);
    if (!(Math.abs(dopamine) > tolerance) || this.isSaturated(dopamine, data)) return;
    const { starts, senders } = this.connections;
    const sent = this.sender.values(this.type === "TD" ? "ActPrv" : "Act", data);
    const isOpponent = receiver instanceof OpponentLayer;
    for (let unit = 0; unit < receiver.unitCount; unit++) {
      if (receiver.lesioned[unit]) continue;
      const push = isOpponent && unit === 1 ? -dopamine : dopamine;
      const step = rate * push * (isOpponent && push < 0 ? oppositeRate : 1);
      for (let at = starts[unit]!, end = starts[unit + 1]!; at < end; at++) changes[at]! += step * sent[senders[at]!]!;
    }
  }
}
