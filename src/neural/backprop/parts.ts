import { checkType } from "../model/driven-network.ts";
import { Layer, type LayerOptions } from "../model/layer.ts";
import { Path, type PathOptions } from "../model/path.ts";
import type { Shape } from "../model/shape.ts";
import type { Pattern } from "../patterns/pattern.ts";
import type { Random } from "../random.ts";

/** Of type Input, Hidden (rectified linear) or Target (softmax). */
export class BackpropLayer extends Layer<{
  /** The share of its units that is silenced, at random, for each pattern that it learns from. */
  dropout: number;
}> {
  override readonly keyParameters: readonly string[] = ["dropout"];

  constructor(name: string, shape: Shape, options: LayerOptions) {
    checkType(options.type ?? "Hidden", ["Input", "Hidden", "Target"], "layer");
    super(name, shape, options, { dropout: 0 });
    this.addVariable("Act", { description: "Activation", range: this.type === "Target" ? [-1, 1] : "auto" });
    this.addVariable("Err", { description: "How the loss grows with its net input", range: "auto" });
    if (this.type === "Input") return;
    this.addVariable("Bias", { description: "Bias weight, kept with the first pattern", range: "auto" });
    this.savedVariables.push("Bias");
  }

  /** Turns the net input in `Act` into activations. With `random`, units drop out. */
  activate(data: number, random?: Random): void {
    const activity = this.values("Act", data);
    const dropout = random ? this.params.dropout : 0;
    const isTarget = this.type === "Target";
    const floor = this.type === "Hidden" ? 0 : -Infinity;
    const largest = isTarget
      ? activity.reduce((most, net, unit) => (this.lesioned[unit] ? most : Math.max(most, net)), floor)
      : 0;
    let total = 0;
    for (let unit = 0; unit < activity.length; unit++) {
      const isSilent = this.lesioned[unit] || (dropout > 0 && random!.next() < dropout);
      const value = isTarget ? Math.exp(activity[unit]! - largest) : Math.max(activity[unit]!, floor) / (1 - dropout);
      activity[unit] = isSilent ? 0 : value;
      total += activity[unit]!;
    }
    if (isTarget && total > 0) for (let unit = 0; unit < activity.length; unit++) activity[unit]! /= total;
  }
}

export interface BackpropPathParams {
  /** `decay` is the share of each weight lost in a step, over the rate. */
  learning: { on: boolean; rate: number; decay: number };
}

const [FAST_MEMORY, SLOW_MEMORY] = [0.9, 0.999];

export class BackpropPath extends Path<BackpropPathParams> {
  override readonly keyParameters: readonly string[] = ["learning.rate"];
  private steps = 0;
  /** Running means of the gradient and of its square: for the weights, and then for the receiver's biases. */
  private moments: [Float64Array, Float64Array] = [new Float64Array(), new Float64Array()];

  constructor(sender: Layer, receiver: Layer, options: PathOptions & { pattern: Pattern }) {
    checkType(options.type ?? "Forward", ["Forward"], "path");
    super(sender, receiver, options, { learning: { on: true, rate: 0.002, decay: 0 } });
    this.addVariable("Wt", { description: "Weight", range: "auto" });
  }

  initWeights(random: Random): void {
    const spread = Math.sqrt((3 * this.receiver.unitCount) / Math.max(1, this.synapseCount));
    this.setValues(
      "Wt",
      this.values("Wt").map(() => random.around(spread)),
    );
    this.values("DWt").fill(0);
    const length = this.synapseCount + this.receiver.unitCount;
    this.moments = [new Float64Array(length), new Float64Array(length)];
    this.steps = 0;
  }

  forward(data: number): void {
    const { starts, senders } = this.connections;
    const [weights, sent, nets] = [
      this.values("Wt"),
      this.sender.values("Act", data),
      this.receiver.values("Act", data),
    ];
    for (let unit = 0; unit < nets.length; unit++) {
      let sum = 0;
      for (let at = starts[unit]!, end = starts[unit + 1]!; at < end; at++) sum += weights[at]! * sent[senders[at]!]!;
      nets[unit]! += sum;
    }
  }

  /** Passes the receiver's errors back, and adds one pattern's gradient to `DWt`. */
  backward(data: number): void {
    const { starts, senders } = this.connections;
    const [weights, gradient, errors] = [this.values("Wt"), this.values("DWt"), this.receiver.values("Err", data)];
    const [sent, passed] = [this.sender.values("Act", data), this.sender.values("Err", data)];
    for (let unit = 0; unit < errors.length; unit++) {
      const [error, start, end] = [errors[unit]!, starts[unit]!, starts[unit + 1]!];
      if (error === 0) continue;
      for (let at = start; at < end; at++) gradient[at]! += error * sent[senders[at]!]!;
      if (this.sender.type === "Input") continue;
      for (let at = start; at < end; at++) passed[senders[at]!]! += error * weights[at]!;
    }
  }

  /** A step of Adam. It leaves the change in `DWt`. The first path into a layer also teaches its biases. */
  learn(patterns: number): void {
    this.steps++;
    this.descend(this.values("Wt"), this.values("DWt"), 0, this.params.learning.decay);
    if (this.receiver.incoming.find((path) => path.isActive) !== this) return;
    const gradient = new Float32Array(this.receiver.unitCount);
    for (let data = 0; data < patterns; data++) {
      for (const [unit, error] of this.receiver.values("Err", data).entries()) gradient[unit]! += error;
    }
    this.descend(this.receiver.values("Bias"), gradient, this.synapseCount, 0);
  }

  private descend(values: Float32Array, gradient: Float32Array, offset: number, decay: number): void {
    const [means, squares] = this.moments;
    const { rate } = this.params.learning;
    const size = (rate * Math.sqrt(1 - SLOW_MEMORY ** this.steps)) / (1 - FAST_MEMORY ** this.steps);
    for (let at = 0; at < values.length; at++) {
      const slope = gradient[at]!;
      const mean = FAST_MEMORY * means[offset + at]! + (1 - FAST_MEMORY) * slope;
      const square = SLOW_MEMORY * squares[offset + at]! + (1 - SLOW_MEMORY) * slope * slope;
      means[offset + at] = mean;
      squares[offset + at] = square;
      gradient[at] = (-size * mean) / (Math.sqrt(square) + 1e-8) - rate * decay * values[at]!;
      values[at]! += gradient[at]!;
    }
  }
}
