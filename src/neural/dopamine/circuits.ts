import type { Relation } from "../model/layout.ts";
import type { DopamineNetwork } from "./dopamine-network.ts";
import {
  RewardLayer,
  RWDopamineLayer,
  RWPredictionLayer,
  TDDopamineLayer,
  TDIntegrationLayer,
  TDPredictionLayer,
} from "./layers.ts";
import type { RateLayer } from "./rate-layer.ts";
import type { RatePath } from "./rate-path.ts";

export interface CircuitOptions {
  /** The layers to predict from. */
  inputs: readonly (RateLayer | string)[];
  /** Goes before the name of each new layer. */
  prefix?: string;
  /** A reward layer to share. Without it, one is added. */
  reward?: RateLayer | string;
  /** The share of its error that an input of 1 loses in an event. 0.1 unless given. */
  rate?: number;
  /** 0 unless given, so that a prediction is unlearned as fast as it was learned. With 1, it is twice as fast. */
  oppositeRate?: number;
  /** Where each layer is from the one before. "rightOf" unless given. */
  relation?: Relation;
  space?: number;
}

export interface RWCircuit {
  reward: RateLayer;
  prediction: RWPredictionLayer;
  dopamine: RWDopamineLayer;
  /** One from each input. */
  paths: RatePath[];
}

export interface TDCircuit {
  reward: RateLayer;
  prediction: TDPredictionLayer;
  integration: TDIntegrationLayer;
  dopamine: TDDopamineLayer;
  paths: RatePath[];
}

/** Adds `layers` in a row after the reward, the first being the prediction, or nothing if a name is wrong. */
function assemble(network: DopamineNetwork, options: CircuitOptions, type: string, layers: RateLayer[]) {
  const { prefix = "", rate = 0.1, oppositeRate = 0, relation = "rightOf", space = 2 } = options;
  const own = (layer: RateLayer | string): RateLayer => network.layer(typeof layer === "string" ? layer : layer.name);
  const inputs = options.inputs.map(own);
  if (inputs.length === 0) throw new RangeError("a circuit needs at least one input to predict from");
  if (!(rate >= 0 && oppositeRate >= 0)) throw new RangeError("the rates of a circuit must be 0 or more");
  const reward = options.reward ? own(options.reward) : new RewardLayer(`${prefix}Reward`);
  const added = options.reward ? layers : [reward, ...layers];
  const taken = added.find((layer) => network.findLayer(layer.name));
  if (taken)
    throw new RangeError(`the network already has a ${taken.label}; give the circuit a prefix, or a reward to share`);
  for (const [index, layer] of added.entries()) {
    if (index > 0) layer.placement = { relation, other: added[index - 1]!.name, space, scale: 1 };
    network.adopt(layer);
  }
  const params = { learning: { rate, oppositeRate }, initial: { mean: 0, spread: 0 } };
  return { reward, paths: inputs.map((input) => network.connect(input, layers[0]!, { type, params })) };
}

/** The wiring counts as the default, so that resetting the parameters leaves a circuit that works. */
function wire<Params extends object>(layer: RateLayer<Params>, names: Partial<Params>): void {
  Object.assign(layer.defaults, names);
  layer.resetParameters();
}

/** Adds Reward, RWPrediction and RWDopamine, connected so that they learn once the network is built. */
export function addRWCircuit(network: DopamineNetwork, options: CircuitOptions): RWCircuit {
  const { prefix = "" } = options;
  const prediction = new RWPredictionLayer(`${prefix}RWPrediction`);
  const dopamine = new RWDopamineLayer(`${prefix}RWDopamine`);
  const { reward, paths } = assemble(network, options, "RW", [prediction, dopamine]);
  wire(dopamine, { reward: reward.name, prediction: prediction.name, sendTo: [prediction.name] });
  return { reward, prediction, dopamine, paths };
}

/** Adds Reward, TDPrediction, TDIntegration and TDDopamine, connected so that they learn once the network is built. */
export function addTDCircuit(network: DopamineNetwork, options: CircuitOptions & { discount?: number }): TDCircuit {
  const { prefix = "", discount = 0.9 } = options;
  if (!(discount >= 0 && discount <= 1)) throw new RangeError(`the discount must be from 0 to 1, not ${discount}`);
  const prediction = new TDPredictionLayer(`${prefix}TDPrediction`);
  const integration = new TDIntegrationLayer(`${prefix}TDIntegration`);
  const dopamine = new TDDopamineLayer(`${prefix}TDDopamine`);
  const { reward, paths } = assemble(network, options, "TD", [prediction, integration, dopamine]);
  wire(integration, { reward: reward.name, prediction: prediction.name });
  wire(dopamine, { integration: integration.name, sendTo: [prediction.name] });
  integration.params.discount = discount;
  return { reward, prediction, integration, dopamine, paths };
}
