import { DrivenNetwork, type Inputs, type Presented } from "../model/driven-network.ts";
import type { LayerOptions } from "../model/layer.ts";
import type { PathOptions } from "../model/path.ts";
import type { Shape } from "../model/shape.ts";
import type { Pattern } from "../patterns/pattern.ts";
import { BackpropLayer, BackpropPath } from "./parts.ts";

const activePathsInto = (layer: BackpropLayer): BackpropPath[] =>
  (layer.incoming as BackpropPath[]).filter((path) => path.isActive);

/** A feed-forward classifier that learns by gradient descent. The patterns that it runs at once are a batch. */
export class BackpropNetwork extends DrivenNetwork<BackpropLayer, BackpropPath> {
  protected override createLayer(name: string, shape: Shape, options: LayerOptions): BackpropLayer {
    return new BackpropLayer(name, shape, options);
  }

  protected override createPath(
    sender: BackpropLayer,
    receiver: BackpropLayer,
    options: PathOptions & { pattern: Pattern },
  ): BackpropPath {
    const isForward = this.layers.indexOf(sender) < this.layers.indexOf(receiver);
    if (!isForward || receiver.type === "Input" || sender.type === "Target") {
      throw new RangeError(`${sender.label} cannot send to ${receiver.label}: paths lead on towards the targets`);
    }
    return new BackpropPath(sender, receiver, options);
  }

  protected override takesInput(layer: BackpropLayer): boolean {
    return layer.type !== "Hidden";
  }

  /** Also draws the weights. */
  override build(): this {
    super.build();
    this.initWeights();
    return this;
  }

  initWeights(): void {
    this.checkBuilt();
    this.reseed();
    for (const layer of this.layers) if (layer.hasVariable("Bias")) layer.values("Bias").fill(0);
    for (const path of this.paths) path.initWeights(this.random);
  }

  /** Leaves probabilities in `Act` of each Target layer. If targets are given, it also learns, unless told not to. */
  run(inputs: Inputs | readonly Inputs[], { learn = true }: { learn?: boolean } = {}): void {
    const patterns = this.present(inputs);
    const layers = this.layers.filter((layer) => !layer.off);
    const learns = learn && patterns.some((pattern) => [...pattern.keys()].some(({ type }) => type === "Target"));
    for (const [data, pattern] of patterns.entries()) this.forward(layers, pattern, data, learns);
    if (!learns) return;
    for (const path of this.paths) path.values("DWt").fill(0);
    for (const [data, pattern] of patterns.entries()) this.backward(layers, pattern, data);
    for (const path of this.paths) if (path.isActive && path.params.learning.on) path.learn(patterns.length);
  }

  private forward(layers: BackpropLayer[], pattern: Presented<BackpropLayer>, data: number, learns: boolean): void {
    for (const layer of layers) {
      const start = layer.type === "Input" ? (pattern.get(layer) ?? []) : layer.values("Bias");
      layer.values("Act", data).fill(0).set(start);
      layer.values("Err", data).fill(0);
      for (const path of activePathsInto(layer)) path.forward(data);
      layer.activate(data, learns ? this.random : undefined);
    }
  }

  private backward(layers: BackpropLayer[], pattern: Presented<BackpropLayer>, data: number): void {
    for (const layer of layers.toReversed()) {
      const [activity, errors, target] = [layer.values("Act", data), layer.values("Err", data), pattern.get(layer)];
      for (let unit = 0; unit < errors.length && layer.type !== "Input"; unit++) {
        if (target) errors[unit] = layer.lesioned[unit] ? 0 : activity[unit]! - target[unit]!;
        else errors[unit] = activity[unit]! > 0 ? errors[unit]! / (1 - layer.params.dropout) : 0;
      }
      for (const path of activePathsInto(layer)) path.backward(data);
    }
  }
}
