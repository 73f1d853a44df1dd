import { Layer, type LayerOptions } from "../model/layer.ts";
import type { Shape } from "../model/shape.ts";

export type Modulator = "DA" | "ACh";

/** What a layer can see while it updates. */
export interface Moment {
  /** The index of the pattern. */
  readonly data: number;
  /** In the minus phase a circuit predicts; in the plus phase it compares that with what came. */
  readonly phase: "minus" | "plus";
  layer(name: string): RateLayer;
}

/** Units with firing rates. A plain one is its input if it has been given one, and otherwise the sum from its paths. */
export class RateLayer<Params extends object = object> extends Layer<Params> {
  /** Its values from outside in this event, by pattern. */
  inputs: (ArrayLike<number> | undefined)[] = [];
  /** What it sends to the layers in `params.sendTo`, which is its `Act`. */
  readonly broadcasts: Modulator | undefined;

  constructor(name: string, shape: Shape, options: LayerOptions, defaults: Params, broadcasts?: Modulator) {
    super(name, shape, options, defaults);
    this.broadcasts = broadcasts;
    const activity = { category: "Activity" };
    this.addVariable("Act", { ...activity, description: "Activity" });
    this.addVariable("ActM", { ...activity, description: "Activity at the end of the minus phase" });
    this.addVariable("ActPrv", { ...activity, description: "Activity at the end of the previous event" });
    this.addVariable("Ge", { ...activity, description: "The weighted sum of its senders' activity" });
    if (this.type === "Input") return;
    this.addVariable("DA", { category: "Modulators", description: "Dopamine: better (+) or worse (-) than expected" });
    this.addVariable("ACh", { category: "Modulators", description: "Acetylcholine: something matters" });
  }

  get takesInput(): boolean {
    return this.type === "Input";
  }

  /** The names of the layers that it reads without a path. */
  get sources(): readonly string[] {
    return [];
  }

  /** The names of the layers that it broadcasts to. */
  get receivers(): readonly string[] {
    return (this.params as { sendTo?: string[] }).sendTo ?? [];
  }

  /** The one number that it stands for. */
  signal(data = 0): number {
    return this.off ? 0 : this.values("Act", data)[0]!;
  }

  /** Called before any layer updates, so that it sees the previous cycle. */
  prepare(_moment: Moment): void {}

  /** Sets `Act`. `Ge` is up to date. */
  update({ data }: Moment): void {
    this.values("Act", data).set(this.inputs[data] ?? this.values("Ge", data));
  }
}

/** Two units, of which the first codes a positive value and the second a negative one. */
export class OpponentLayer<Params extends object = object> extends RateLayer<Params> {
  /** The signed sum of what its paths bring. */
  drive(data: number): number {
    const sums = this.values("Ge", data);
    return sums[0]! - sums[1]!;
  }

  override signal(data = 0, variable = "Act"): number {
    const values = this.values(variable, data);
    return this.off ? 0 : values[0]! - values[1]!;
  }

  protected code(value: number, data: number): void {
    this.values("Act", data).set([Math.max(value, 0), Math.max(-value, 0)]);
  }
}
