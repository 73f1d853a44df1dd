import { inSource, unknownName } from "../errors.ts";
import { checkWhole, countUp } from "../numbers.ts";
import { full } from "../patterns/basic.ts";
import { connectionsOf, type Pattern } from "../patterns/pattern.ts";
import { Random } from "../random.ts";
import type { Layer, LayerOptions } from "./layer.ts";
import { type Position, positionsOf } from "./layout.ts";
import type { Overrides, Part } from "./part.ts";
import type { Path, PathOptions } from "./path.ts";
import { type ParameterChoice, reportParameters } from "./report.ts";
import type { Shape } from "./shape.ts";
import { applySheet, flattenParameters, type Sheet, type SheetResult, setParameter } from "./sheets.ts";
import { extremes, mergeVariables, type Variable } from "./variables.ts";

export interface NetworkOptions {
  name?: string;
  seed?: number;
  /** The most patterns that it can run at once. */
  parallel?: number;
}

export interface WithParams<Target extends Part> {
  params?: Overrides<Target["params"]>;
}

function override<Target extends Part>(part: Target, params: object = {}): Target {
  for (const [name, value] of flattenParameters(params)) if (value !== undefined) setParameter(part, name, value);
  return part;
}

/** Layers and the paths between them. Each kind of network adds what it computes. */
export abstract class Network<L extends Layer = Layer, P extends Path = Path> {
  name: string;
  /** Saved in weight files. */
  readonly metadata: Map<string, string> = new Map();
  readonly maxParallel: number;
  readonly layers: readonly L[] = [];
  readonly paths: readonly P[] = [];
  seed: number;
  /** The source of all its random numbers. */
  random: Random;
  private patternsAtOnce: number;
  private built = false;

  constructor({ name = "", seed = 7877, parallel = 1 }: NetworkOptions = {}) {
    this.name = name;
    this.seed = seed;
    this.random = new Random(seed);
    this.maxParallel = this.patternsAtOnce = checkWhole(parallel, "parallel", 1, 1024);
  }

  protected abstract createLayer(name: string, shape: Shape, options: LayerOptions): L;
  protected abstract createPath(sender: L, receiver: L, options: PathOptions & { pattern: Pattern }): P;

  /** How many patterns it runs at once now. */
  get parallel(): number {
    return this.patternsAtOnce;
  }

  set parallel(count: number) {
    this.patternsAtOnce = checkWhole(count, "parallel", 1, this.maxParallel);
  }

  /** Starts its random numbers again, from a new seed if one is given. */
  reseed(seed: number = this.seed): void {
    this.random = new Random(seed);
    this.seed = seed;
  }

  addLayer(name: string, shape: Shape, options: LayerOptions & WithParams<L> = {}): L {
    return this.adopt(override(this.createLayer(name, shape, options), options.params));
  }

  /** Adds a layer that was made elsewhere. */
  adopt<Added extends L>(layer: Added): Added {
    if (this.findLayer(layer.name)) throw new RangeError(`the network already has a ${layer.label}`);
    (this.layers as L[]).push(layer);
    this.built = false;
    return layer;
  }

  connect(sender: L | string, receiver: L | string, options: PathOptions & WithParams<P> = {}): P {
    const [from, to] = [this.own(sender), this.own(receiver)];
    const path = override(
      this.createPath(from, to, { ...options, pattern: options.pattern ?? full() }),
      options.params,
    );
    from.outgoing.push(path);
    to.incoming.push(path);
    (this.paths as P[]).push(path);
    this.built = false;
    return path;
  }

  /** A Forward path from `low` to `high`, and a Back path. Both use the one pattern. */
  connectBoth(low: L | string, high: L | string, options: Omit<PathOptions, "type" | "name"> = {}): [P, P] {
    return [this.connect(low, high, options), this.connect(high, low, { ...options, type: "Back" })];
  }

  connectLateral(layer: L | string, options: PathOptions & WithParams<P> = {}): P {
    return this.connect(layer, layer, { type: "Lateral", ...options });
  }

  findLayer(name: string): L | undefined {
    return this.layers.find((layer) => layer.name === name);
  }

  layer(name: string): L {
    return this.named(this.layers, "layer", name);
  }

  /** The first path of that name. */
  path(name: string): P {
    return this.named(this.paths, "path", name);
  }

  /** The layers that have any of the classes. A layer's type is one of its classes. */
  layersByClass(...classes: string[]): L[] {
    return this.layers.filter((layer) => classes.some((name) => layer.classes.includes(name)));
  }

  get unitVariables(): Variable[] {
    return mergeVariables(this.layers.flatMap((layer) => layer.variables));
  }

  get synapseVariables(): Variable[] {
    return mergeVariables(this.paths.flatMap((path) => path.variables));
  }

  /** The least and greatest value of a unit variable in any layer that is on. */
  range(variable: string): [min: number, max: number] {
    this.named(this.unitVariables, "unit variable", variable);
    const holders = this.layers.filter((layer) => !layer.off && layer.hasVariable(variable));
    return extremes(holders.map((layer) => layer.range(variable)));
  }

  /** Lesions a share of a layer's units, picked at random, and returns them. */
  lesionShare(layer: L | string, share: number): number[] {
    if (!(share >= 0 && share <= 1)) throw new RangeError(`the share to lesion must be from 0 to 1, not ${share}`);
    const target = this.own(layer);
    const units = this.random.shuffle(countUp(target.unitCount)).slice(0, Math.round(share * target.unitCount));
    target.lesion(units);
    return units;
  }

  /** Makes the synapses, clears all state and lays the layers out. */
  build(): this {
    const connections = this.paths.map(({ label, pattern, sender, receiver }) =>
      inSource(label, () => connectionsOf(pattern, sender.shape, receiver.shape, sender === receiver)),
    );
    this.layOut();
    for (const layer of this.layers) layer.build(this.maxParallel);
    for (const [index, path] of this.paths.entries()) path.build(connections[index]!);
    this.built = true;
    return this;
  }

  layOut(): void {
    for (const [index, position] of positionsOf(this.layers).entries()) this.layers[index]!.position = position;
  }

  /** Puts each layer above the one before it. */
  stackLayers(): void {
    for (const layer of this.layers) layer.placement = { scale: layer.placement.scale };
    this.layOut();
  }

  /** The box around the layers and the origin. */
  get bounds(): { min: Position; max: Position } {
    const corners = this.layers.flatMap(({ position: [x, y, z], size }) => [
      [x, y, z],
      [x + size[0], y + size[1], z],
    ]);
    const along = (axis: number): [number, number] => extremes([[0], corners.map((corner) => corner[axis]!)]);
    const [x, y, z] = [along(0), along(1), along(2)];
    return { min: [x[0], y[0], z[0]], max: [x[1], y[1], z[1]] };
  }

  applySheet(sheet: Sheet): SheetResult {
    return applySheet(sheet, this.parts);
  }

  resetParameters(): void {
    for (const part of this.parts) part.resetParameters();
  }

  reportParameters(choice: ParameterChoice = "all"): string {
    return reportParameters(this.parts, choice);
  }

  protected checkBuilt(): void {
    if (!this.built) throw new Error("the network is not built: call build() after adding layers and paths");
  }

  protected own(layer: L | string): L {
    if (typeof layer === "string") return this.layer(layer);
    if (!this.layers.includes(layer)) throw new RangeError(`${layer?.label} does not belong to this network`);
    return layer;
  }

  private get parts(): Part[] {
    return this.layers.flatMap((layer) => [layer, ...layer.incoming]);
  }

  private named<Item extends { name: string }>(items: readonly Item[], kind: string, name: string): Item {
    const item = items.find((candidate) => candidate.name === name);
    if (!item) throw unknownName("the network", kind, name, new Set(items.map((known) => known.name)));
    return item;
  }
}
