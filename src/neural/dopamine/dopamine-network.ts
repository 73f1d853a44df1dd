import { inSource } from "../errors.ts";
import { checkType, DrivenNetwork, type Inputs } from "../model/driven-network.ts";
import type { LayerOptions } from "../model/layer.ts";
import type { PathOptions } from "../model/path.ts";
import type { Shape } from "../model/shape.ts";
import { checkWhole } from "../numbers.ts";
import type { Pattern } from "../patterns/pattern.ts";
import { type Moment, RateLayer } from "./rate-layer.ts";
import { RatePath } from "./rate-path.ts";

export interface DopamineEventOptions {
  /** Whether the weights change at the end. True unless given. */
  learn?: boolean;
  /** In each phase. 3 unless given; 1 is enough if every layer comes after those that it reads. */
  cycles?: number;
  /** Called after each cycle, to watch the state. */
  onCycle?(cycle: number): void;
}

/** Firing rates, and the layers that turn reward into dopamine and acetylcholine. */
export class DopamineNetwork extends DrivenNetwork<RateLayer, RatePath> {
  protected override createLayer(name: string, shape: Shape, options: LayerOptions): RateLayer {
    checkType(options.type ?? "Hidden", ["Input", "Hidden"], "layer");
    return new RateLayer(name, shape, options, {});
  }

  protected override createPath(
    sender: RateLayer,
    receiver: RateLayer,
    options: PathOptions & { pattern: Pattern },
  ): RatePath {
    return new RatePath(sender, receiver, options);
  }

  protected override takesInput(layer: RateLayer): boolean {
    return layer.takesInput;
  }

  /** Also draws the weights. */
  override build(): this {
    this.checkNames();
    super.build();
    this.initWeights();
    return this;
  }

  initWeights(): void {
    this.checkBuilt();
    this.reseed();
    for (const path of this.paths) path.initWeights(this.random);
    this.resetActivity();
  }

  /** Also clears dopamine, and the memory of the previous event. */
  resetActivity(): void {
    for (const layer of this.layers) this.clear(layer);
  }

  /** Runs one event: a minus phase, a plus phase, and then learning. */
  run(inputs: Inputs | readonly Inputs[], { learn = true, cycles = 3, onCycle }: DopamineEventOptions = {}): void {
    checkWhole(cycles, "cycles", 1);
    this.checkNames();
    const patterns = this.present(inputs);
    for (const layer of this.layers) {
      if (layer.off) this.clear(layer);
      layer.inputs = patterns.map((pattern) => pattern.get(layer));
    }
    const running = this.layers.filter((layer) => !layer.off);
    const moments = (phase: Moment["phase"]): Moment[] =>
      patterns.map((_, data) => ({ data, phase, layer: (name) => this.layer(name) }));
    for (const moment of moments("minus")) this.startEvent(running, moment);
    for (let cycle = 0; cycle < 2 * cycles; cycle++) {
      for (const moment of moments(cycle < cycles ? "minus" : "plus")) this.cycle(running, moment);
      onCycle?.(cycle);
    }
    for (const path of learn ? this.paths : [])
      if (path.isActive && path.params.learning.on) path.learn(patterns.length);
  }

  private clear(layer: RateLayer): void {
    for (let data = 0; data < this.maxParallel; data++) {
      for (const { name } of layer.variables) layer.values(name, data).fill(0);
    }
  }

  private checkNames(): void {
    for (const layer of this.layers) {
      for (const name of [...layer.sources, ...layer.receivers]) inSource(layer.label, () => this.layer(name));
    }
  }

  private startEvent(layers: readonly RateLayer[], moment: Moment): void {
    for (const layer of layers) {
      layer.values("ActPrv", moment.data).set(layer.values("Act", moment.data));
      // A sender that has been switched off must not leave its last signal behind.
      const isUnfed = (name: string): boolean =>
        layer.hasVariable(name) &&
        !layers.some((from) => from.broadcasts === name && from.receivers.includes(layer.name));
      for (const name of ["DA", "ACh"]) if (isUnfed(name)) layer.values(name, moment.data).fill(0);
    }
    for (const layer of layers) if (layer.type === "Input") this.update(layer, moment);
  }

  private update(layer: RateLayer, moment: Moment): void {
    layer.values("Ge", moment.data).fill(0);
    for (const path of layer.incoming as RatePath[]) if (path.isActive) path.deliver(moment.data);
    layer.update(moment);
    const activity = layer.values("Act", moment.data);
    for (let unit = layer.lesioned.indexOf(1); unit >= 0; unit = layer.lesioned.indexOf(1, unit + 1))
      activity[unit] = 0;
    if (moment.phase === "minus") layer.values("ActM", moment.data).set(activity);
  }

  /** Signals are broadcast last, so receivers feel them one cycle late. */
  private cycle(layers: readonly RateLayer[], moment: Moment): void {
    for (const layer of layers) layer.prepare(moment);
    for (const layer of layers) this.update(layer, moment);
    for (const sender of layers) {
      const { broadcasts } = sender;
      if (!broadcasts) continue;
      for (const receiver of [sender, ...sender.receivers.map(moment.layer)]) {
        if (receiver.off || !receiver.hasVariable(broadcasts)) continue;
        receiver.values(broadcasts, moment.data).fill(sender.signal(moment.data));
      }
    }
  }
}
