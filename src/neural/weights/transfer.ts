import { quote, unknownName } from "../errors.ts";
import type { Layer } from "../model/layer.ts";
import type { Network } from "../model/network.ts";
import type { Path } from "../model/path.ts";
import { describeShape } from "../model/shape.ts";
import { countUp } from "../numbers.ts";
import type { LayerWeights, NetworkWeights, PathWeights } from "./types.ts";

export interface SetWeightsOptions {
  /** Loads the rest when the file has layers or paths that the network lacks. */
  skipUnknown?: boolean;
}

function pathWeights(path: Path): PathWeights {
  const { starts, senders } = path.connections;
  const variables = path.savedVariables.map((name) => path.values(name));
  const receivers = countUp(path.receiver.unitCount).map((index) => {
    const part = (all: Int32Array | Float32Array): number[] => [...all.subarray(starts[index], starts[index + 1])];
    return { index, senders: part(senders), values: variables.map(part) };
  });
  return { from: path.sender.name, metadata: new Map(path.metadata), metaValues: new Map(), receivers };
}

function layerWeights(layer: Layer): LayerWeights {
  return {
    name: layer.name,
    metadata: new Map(layer.metadata),
    units: new Map(layer.savedVariables.map((name) => [name, [...layer.values(name)]])),
    paths: layer.incoming.filter((path) => path.isActive).map(pathWeights),
  };
}

/** A copy of all that was learned, leaving out what is switched off. */
export function getWeights(source: Network): NetworkWeights;
export function getWeights(source: Layer): LayerWeights;
export function getWeights(source: Path): PathWeights;
export function getWeights(source: Network | Layer | Path): NetworkWeights | LayerWeights | PathWeights {
  if ("kind" in source) return source.kind === "layer" ? layerWeights(source) : pathWeights(source);
  const layers = source.layers.filter((layer) => !layer.off).map(layerWeights);
  return { name: source.name, metadata: new Map(source.metadata), layers };
}

function merge(into: Map<string, string>, from: Map<string, string>): void {
  for (const [key, value] of from) into.set(key, value);
}

function copyPath(path: Path, weights: PathWeights): void {
  merge(path.metadata, weights.metadata);
  const variables = path.savedVariables.map((name) => path.values(name));
  for (const { index, senders, values } of weights.receivers) {
    for (const [at, sender] of senders.entries()) {
      const synapse = path.synapseIndex(sender, index);
      if (synapse < 0) continue;
      for (const [which, list] of variables.entries()) list[synapse] = values[which]?.[at] ?? list[synapse]!;
    }
  }
  path.changed("Wt", 0, path.synapseCount);
}

/** Checks a whole file against the network, and collects the changes to make only once all of it fits. */
class Loading {
  readonly changes: (() => void)[] = [];
  readonly skipped: string[] = [];
  private readonly skipsUnknown: boolean;

  constructor(options: SetWeightsOptions) {
    this.skipsUnknown = options.skipUnknown ?? false;
  }

  addNetwork(network: Network, weights: NetworkWeights): void {
    for (const saved of weights.layers) {
      const layer = network.findLayer(saved.name);
      const names = network.layers.map(({ name }) => name);
      if (layer) this.addLayer(layer, saved);
      else this.unknown(unknownName("the network", "layer", saved.name, names));
    }
    this.changes.push(() => {
      network.name = weights.name || network.name;
      merge(network.metadata, weights.metadata);
    });
  }

  addLayer(layer: Layer, weights: LayerWeights): void {
    if (layer.off) return;
    this.changes.push(() => merge(layer.metadata, weights.metadata));
    for (const [name, values] of weights.units) {
      if (!layer.hasVariable(name)) continue;
      const [target, fitting] = [layer.values(name), layer.fit(values)];
      this.changes.push(() => target.set(fitting));
    }
    for (const saved of weights.paths) {
      // Several paths from one sender pair up in order. A file written while some were off lists only the others.
      const siblings = weights.paths.filter(({ from }) => from === saved.from);
      const own = layer.incoming.filter(({ sender }) => sender.name === saved.from);
      const active = own.filter((path) => path.isActive);
      const path = (active.length === siblings.length ? active : own)[siblings.indexOf(saved)];
      const lacking = `${layer.label} has no ${own.length > 0 ? "further " : ""}path from ${quote(saved.from)}`;
      if (path) this.addPath(path, saved);
      else this.unknown(new RangeError(lacking));
    }
  }

  addPath(path: Path, weights: PathWeights): void {
    if (!path.isActive) return;
    const check = (unit: number, layer: Layer): void => {
      if (unit < layer.unitCount) return;
      const size = `${layer.unitCount} units (${describeShape(layer.shape)})`;
      throw new RangeError(`${path.label}: the file has a unit ${unit}, but ${layer.label} has only ${size}`);
    };
    path.values("Wt");
    for (const { index, senders } of weights.receivers) {
      check(index, path.receiver);
      for (const sender of senders) check(sender, path.sender);
    }
    this.changes.push(() => copyPath(path, weights));
  }

  private unknown(error: Error): void {
    if (!this.skipsUnknown) throw error;
    this.skipped.push(error.message);
  }
}

function only<Item>(items: readonly Item[], kind: string, isWanted: (item: Item) => boolean, target: string): Item {
  const item = items.length === 1 ? items[0] : items.find(isWanted);
  if (!item) throw new RangeError(`the file has no ${kind} for ${target}`);
  return item;
}

/**
 * Loads weights into a network, a layer or a path: all of them or, after an error, none. Synapses that the target
 * lacks are passed over. Returns a message for each layer or path that `skipUnknown` left out.
 */
export function setWeights(
  target: Network | Layer | Path,
  weights: NetworkWeights,
  options: SetWeightsOptions = {},
): string[] {
  const loading = new Loading(options);
  if ("kind" in target) {
    const receiver = target.kind === "layer" ? target : target.receiver;
    const layer = only(weights.layers, "layer", ({ name }) => name === receiver.name, target.label);
    if (target.kind === "layer") loading.addLayer(target, layer);
    else {
      const isFromSender = ({ from }: PathWeights): boolean => from === target.sender.name;
      loading.addPath(target, only(layer.paths, "path", isFromSender, target.label));
    }
  } else loading.addNetwork(target, weights);
  for (const change of loading.changes) change();
  return loading.skipped;
}
