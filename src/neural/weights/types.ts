/** One receiving unit's synapses. */
export interface ReceiverWeights {
  index: number;
  senders: number[];
  /** `Wt`, then `Wt1` and `Wt2` where the file has them: each has a value for each sender. */
  values: number[][];
}

export interface PathWeights {
  from: string;
  metadata: Map<string, string>;
  metaValues: Map<string, number[]>;
  receivers: ReceiverWeights[];
}

export interface LayerWeights {
  name: string;
  metadata: Map<string, string>;
  /** By variable, a value for each unit. */
  units: Map<string, number[]>;
  /** The incoming paths. */
  paths: PathWeights[];
}

/** What a weight file holds. It has no shapes, types or parameters. */
export interface NetworkWeights {
  name: string;
  metadata: Map<string, string>;
  layers: LayerWeights[];
}

export const VALUE_KEYS: readonly string[] = ["Wt", "Wt1", "Wt2"];
