import { Layer, type LayerOptions, type UnitValues } from "../model/layer.ts";
import { Network } from "../model/network.ts";
import { Path, type PathOptions } from "../model/path.ts";
import type { Shape } from "../model/shape.ts";
import type { Pattern } from "../patterns/pattern.ts";

/** Where a path's weights are in the outside model. */
export interface WeightSource {
  /** Flat, ordered by receiver and then by sender, as PyTorch's `[out, in]` matrix is. */
  weights(): ArrayLike<number>;
  /** One for each receiving unit. */
  bias?(): ArrayLike<number>;
}

/** Holds the activations and weights of a model that runs elsewhere, to view it. It computes nothing. */
export class MirrorNetwork extends Network {
  /** When false, `record` does nothing, and so costs nothing. */
  recording = true;
  /** Whether `record` also copies the weights into the layer that it fills. */
  recordsWeights = false;
  /** By the name of the path. */
  readonly weightSources: Map<string, WeightSource> = new Map();

  protected override createLayer(name: string, shape: Shape, options: LayerOptions): Layer {
    return new Layer(name, shape, options, {})
      .addVariable("Act", { description: "Activation" })
      .addVariable("Net", { description: "Net input, before the activation function", range: "auto" })
      .addVariable("Bias", { description: "Bias weight", range: "auto" });
  }

  protected override createPath(sender: Layer, receiver: Layer, options: PathOptions & { pattern: Pattern }): Path {
    return new Path(sender, receiver, options, {});
  }

  /** Copies in a tensor labelled `Layer.Variable`. Give a function to fetch it only while recording. */
  record(label: string, values: UnitValues | (() => UnitValues), data = 0): void {
    if (!this.recording) return;
    const dot = label.lastIndexOf(".");
    if (dot < 0) throw new RangeError(`a label is a layer and a variable, such as "Hidden.Act", not "${label}"`);
    const layer = this.layer(label.slice(0, dot));
    if (layer.off) return;
    const given = layer.fit(typeof values === "function" ? values() : values, true);
    const copies: [Float32Array, ArrayLike<number>][] = [[layer.values(label.slice(dot + 1), data), given]];
    for (const path of this.recordsWeights ? layer.incoming : []) {
      const source = path.isActive ? this.weightSources.get(path.name) : undefined;
      if (source) copies.push([path.values("Wt"), path.fit(source.weights(), true)]);
      if (source?.bias) copies.push([layer.values("Bias", data), layer.fit(source.bias(), true)]);
    }
    for (const [target, source] of copies) target.set(source);
    for (const [unit, isLesioned] of layer.lesioned.entries()) if (isLesioned) copies[0]![0][unit] = 0;
  }
}
