import { checkType } from "../model/driven-network.ts";
import type { Layer } from "../model/layer.ts";
import { Path, type PathOptions } from "../model/path.ts";
import { clamp } from "../numbers.ts";
import type { Pattern } from "../patterns/pattern.ts";
import type { Random } from "../random.ts";
import type { SpikingLayer } from "./spiking-layer.ts";

export interface SpikingPathParams {
  /** `relative` is its share among the receiver's paths; `absolute` multiplies the result. */
  scale: { absolute: number; relative: number };
  /** `subtractMean` is how much of the mean of a receiver's changes is taken from each. */
  learning: { on: boolean; rate: number; subtractMean: number };
  /** Weights start within `spread` of `mean`. With `symmetric`, they copy those of an earlier reverse path. */
  initial: { mean: number; spread: number; symmetric: boolean };
}

/** An S-curve from 0 to 2, which pushes weights apart. */
function contrast(linear: number): number {
  const [up, down] = [linear * linear * linear, (1 - linear) * (1 - linear) * (1 - linear)];
  return (2 * up * up) / (up * up + down * down);
}

const uncontrast = (factor: number): number =>
  factor <= 0 ? 0 : factor >= 2 ? 1 : 1 / (1 + (2 / factor - 1) ** (1 / 6));

export class SpikingPath extends Path<SpikingPathParams> {
  declare readonly sender: SpikingLayer;
  declare readonly receiver: SpikingLayer;
  override readonly keyParameters: readonly string[] = ["scale.absolute", "scale.relative", "learning.rate"];

  constructor(sender: Layer, receiver: Layer, options: PathOptions & { pattern: Pattern }) {
    checkType(options.type ?? "Forward", ["Forward", "Back", "Lateral", "Inhib"], "path");
    super(sender, receiver, options, {
      scale: { absolute: 1, relative: 1 },
      learning: { on: true, rate: 0.04, subtractMean: 0 },
      initial: { mean: 0.5, spread: 0.25, symmetric: true },
    });
    this.addVariable("SWt", { description: "Structural weight: Wt lies between 0 and twice this" });
    this.addVariable("LWt", { description: "Learned weight, from 0 to 1, before the contrast that gives Wt" });
    this.savedVariables.push("SWt");
  }

  /** What a spike is multiplied by, so that the expected input is the same whatever the size of the sender. */
  get conductanceScale(): number {
    const isInhibitory = this.type === "Inhib";
    const peers = (this.receiver.incoming as SpikingPath[]).filter(
      (path) => path.isActive && (path.type === "Inhib") === isInhibitory,
    );
    const total = peers.reduce((sum, path) => sum + path.params.scale.relative, 0);
    const activeOf = (count: number): number => Math.max(1, Math.round(this.sender.params.nominal * count));
    const [senders, each] = [this.sender.unitCount, Math.max(1, this.synapseCount / this.receiver.unitCount)];
    const expected = each === senders ? activeOf(senders) : Math.min(activeOf(senders), each, activeOf(each) + 2);
    const { absolute, relative } = this.params.scale;
    return total > 0 ? (absolute * relative) / total / expected : 0;
  }

  initWeights(random: Random, mirrored?: Path): void {
    const { mean, spread } = this.params.initial;
    const { starts, senders } = this.connections;
    const [weights, structural] = [this.values("Wt"), this.values("SWt")];
    const structuralShare = this.receiver.type === "Target" ? 0 : 0.5;
    for (let unit = 0; unit < this.receiver.unitCount; unit++) {
      const [start, end] = [starts[unit]!, starts[unit + 1]!];
      const offsets = Array.from({ length: end - start }, () => random.around(spread));
      const center = offsets.reduce((sum, offset) => sum + offset, 0) / offsets.length;
      for (let at = start; at < end; at++) {
        // Learning keeps a unit's total weight about the same, so one that started with less would stay weak.
        const offset = offsets[at - start]! - center;
        const twin = mirrored?.synapseIndex(unit, senders[at]!) ?? -1;
        weights[at] = twin < 0 ? Math.max(0, mean + offset) : mirrored!.values("Wt")[twin]!;
        structural[at] = twin < 0 ? clamp(mean + structuralShare * offset, 0.2, 0.8) : mirrored!.values("SWt")[twin]!;
      }
    }
    this.values("DWt").fill(0);
    this.changed("Wt", 0, this.synapseCount);
  }

  override changed(variable: string, start: number, end: number): void {
    const [weights, structural, learned] = [this.values("Wt"), this.values("SWt"), this.values("LWt")];
    for (let at = start; at < end; at++) {
      if (variable === "Wt") {
        // A weight from a file with no SWt may lie beyond what the present one allows.
        structural[at] = Math.max(structural[at]!, weights[at]! / 2);
        learned[at] = structural[at]! > 0 ? uncontrast(weights[at]! / structural[at]!) : 0.5;
      } else if (variable === "LWt" || variable === "SWt") weights[at] = structural[at]! * contrast(learned[at]!);
    }
  }

  /** Changes the weights by the errors of the first `patterns` data indexes. */
  learn(patterns: number): void {
    const changes = this.values("DWt").fill(0);
    for (let data = 0; data < patterns; data++) this.addChanges(changes, data);
    const { starts } = this.connections;
    const [weights, structural, learned] = [this.values("Wt"), this.values("SWt"), this.values("LWt")];
    const { subtractMean } = this.params.learning;
    for (let unit = 0; unit < this.receiver.unitCount; unit++) {
      const end = starts[unit + 1]!;
      let [sum, count] = [0, 0];
      for (let at = starts[unit]!; at < end; at++) {
        sum += changes[at]!;
        if (changes[at] !== 0) count++;
      }
      const shared = (subtractMean * sum) / count;
      for (let at = starts[unit]!; at < end; at++) {
        if (changes[at] === 0) continue;
        changes[at]! -= shared;
        const linear = clamp(learned[at]! + changes[at]!, 0, 1);
        learned[at] = linear;
        weights[at] = structural[at]! * contrast(linear);
      }
    }
  }

  /** The error is a fast average of activity less a slow one: what the plus phase added to the minus phase. */
  private addChanges(changes: Float32Array, data: number): void {
    const { sender, receiver } = this;
    const { starts, senders } = this.connections;
    const [sentFast, sentSlow] = [sender.values("CaSpkP", data), sender.values("CaSpkD", data)];
    const [fast, slow] = [receiver.values("CaSpkP", data), receiver.values("CaSpkD", data)];
    const [rising, falling] = [receiver.values("CaP", data), receiver.values("CaD", data)];
    const rates = receiver.values("RLRate", data);
    const learned = this.values("LWt");
    const isTarget = receiver.type === "Target";
    for (let unit = 0; unit < receiver.unitCount; unit++) {
      const rate = this.params.learning.rate * rates[unit]!;
      if (rate === 0) continue;
      const byFast = isTarget ? fast[unit]! : 0;
      const bySlow = isTarget ? -slow[unit]! : slow[unit]! * (rising[unit]! - falling[unit]!);
      for (let at = starts[unit]!, end = starts[unit + 1]!; at < end; at++) {
        const from = senders[at]!;
        const error = sentFast[from]! * byFast + sentSlow[from]! * bySlow;
        changes[at]! += rate * error * (error > 0 ? 1 - learned[at]! : learned[at]!);
      }
    }
  }
}
