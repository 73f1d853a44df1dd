import { DrivenNetwork, type Inputs } from "../model/driven-network.ts";
import type { LayerOptions } from "../model/layer.ts";
import type { PathOptions } from "../model/path.ts";
import type { Shape } from "../model/shape.ts";
import { checkWhole, countUp } from "../numbers.ts";
import type { Pattern } from "../patterns/pattern.ts";
import { DELAY, Memory } from "./memory.ts";
import { Population } from "./population.ts";
import { SpikingLayer } from "./spiking-layer.ts";
import { SpikingPath } from "./spiking-path.ts";

export interface SpikingEventOptions {
  /** Whether the weights change at the end. True unless given. */
  learn?: boolean;
  /** Milliseconds without the targets. 150 unless given. */
  minusCycles?: number;
  /** Milliseconds with them. 50 unless given. */
  plusCycles?: number;
  /** Called after each cycle, to watch the state. */
  onCycle?(cycle: number): void;
}

/** Spiking neurons that learn from the difference between their own answer and the target that follows it. */
export class SpikingNetwork extends DrivenNetwork<SpikingLayer, SpikingPath> {
  private memory: Memory | undefined;
  private populations: Population[] = [];

  protected override createLayer(name: string, shape: Shape, options: LayerOptions): SpikingLayer {
    return new SpikingLayer(name, shape, options);
  }

  protected override createPath(
    sender: SpikingLayer,
    receiver: SpikingLayer,
    options: PathOptions & { pattern: Pattern },
  ): SpikingPath {
    return new SpikingPath(sender, receiver, options);
  }

  protected override takesInput(layer: SpikingLayer): boolean {
    return layer.type !== "Hidden";
  }

  /** Also compiles the kernel and draws the weights. */
  override build(): this {
    super.build();
    const memory = new Memory(this.layers, this.paths, this.maxParallel);
    this.memory = memory;
    this.populations = this.layers.flatMap((layer, index) =>
      countUp(this.maxParallel).map((data) => new Population(memory, layer, data, index * this.maxParallel + data)),
    );
    this.initWeights();
    return this;
  }

  initWeights(): void {
    this.checkBuilt();
    this.reseed();
    for (const [index, path] of this.paths.entries()) {
      const reverse = path.params.initial.symmetric ? (path.reverse as SpikingPath | undefined) : undefined;
      path.initWeights(this.random, reverse && this.paths.indexOf(reverse) < index ? reverse : undefined);
    }
    this.resetActivity();
  }

  resetActivity(): void {
    for (const population of this.populations) population.reset();
  }

  /** Presents a pattern, or several at once. Afterwards `ActM` holds the network's answer. */
  run(inputs: Inputs | readonly Inputs[], options: SpikingEventOptions = {}): void {
    const { learn = true, minusCycles = 150, plusCycles = 50, onCycle } = options;
    const cycles = checkWhole(minusCycles, "minusCycles", 1) + checkWhole(plusCycles, "plusCycles");
    const patterns = this.present(inputs);
    const memory = this.memory!;
    const paths = this.paths.filter((path) => path.isActive);
    const running = this.populations.filter(({ layer, data }) => !layer.off && data < patterns.length);
    for (const population of this.populations) if (population.layer.off) population.reset();
    for (const path of paths) memory.loadWeights(path);
    memory.words.fill(0, memory.transit, memory.settings);
    for (const population of running) population.startEvent(patterns[population.data]!.get(population.layer));
    for (let cycle = 0; cycle < cycles; cycle++) {
      for (const population of running) population.update(cycle % DELAY);
      for (const population of running) population.send(cycle % DELAY);
      if (cycle + 1 === minusCycles) for (const population of running) population.startPlusPhase();
      onCycle?.(cycle);
    }
    for (const population of running) population.endEvent();
    for (const path of learn ? paths : []) if (path.params.learning.on) path.learn(patterns.length);
  }
}
