import type { Layer, Network } from "timbrel/neural";

export interface Snapshot {
  caption: string;
  /** By layer and then by variable. */
  values: Map<Layer, Map<string, Float32Array>>;
}

const MOST_SNAPSHOTS = 210;

/** The latest states of a network's units. Of synapses, only the present is known. */
export class History {
  readonly snapshots: Snapshot[] = [];
  readonly #network: Network;

  constructor(network: Network) {
    this.#network = network;
  }

  record(caption: string): void {
    const copyOf = (layer: Layer) => new Map(layer.variables.map(({ name }) => [name, layer.values(name).slice()]));
    this.snapshots.push({ caption, values: new Map(this.#network.layers.map((layer) => [layer, copyOf(layer)])) });
    if (this.snapshots.length > MOST_SNAPSHOTS) this.snapshots.shift();
  }
}
