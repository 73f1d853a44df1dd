import type { FixedTable } from "../environments/table-environments.ts";
import type { NetworkOptions } from "../model/network.ts";
import type { Shape } from "../model/shape.ts";
import { SpikingNetwork } from "./spiking-network.ts";

export interface AssociatorOptions extends NetworkOptions {
  /** Each is 5×5 unless given. */
  input?: Shape;
  output?: Shape;
  /** Two of 8×8 unless given. */
  hidden?: readonly Shape[];
}

/**
 * A built network that learns to answer "Input" with "Output", for patterns with about a quarter of their units on.
 * With no options it is the network of the ra25 benchmark.
 */
export function createAssociator(options: AssociatorOptions = {}): SpikingNetwork {
  const eight = [8, 8];
  const { input = [5, 5], output = [5, 5], hidden = [eight, eight] } = options;
  const network = new SpikingNetwork({ name: "Associator", ...options });
  const layers = [
    network.addLayer("Input", input, { type: "Input" }),
    ...hidden.map((shape, index) => network.addLayer(`Hidden${index + 1}`, shape)),
    network.addLayer("Output", output, { type: "Target" }),
  ];
  network.connect(layers[0]!, layers[1]!);
  for (let index = 2; index < layers.length; index++) network.connectBoth(layers[index - 1]!, layers[index]!);
  network.applySheet([
    {
      select: "Layer",
      set: { "layer.inhibition.feedback": 0.5, "layer.nmda.magnesium": 1.2, "layer.nmda.voltageOffset": 0 },
    },
    { select: ".Input", set: { "layer.nominal": 0.15 } },
    { select: ".Hidden", set: { "layer.nominal": 0.05, "layer.inhibition.gain": 1.05 } },
    { select: ".Target", set: { "layer.nominal": 0.24, "layer.inhibition.gain": 0.65, "layer.refractory": 1 } },
    { select: "Path", set: { "path.learning.rate": 0.1, "path.learning.subtractMean": 1 } },
    { select: ".Back", set: { "path.scale.relative": 0.3 } },
  ]);
  return network.build();
}

/** Runs an epoch, as many patterns at once as the network can, and returns the share with any target unit wrong. */
export function runEpoch(
  network: SpikingNetwork,
  environment: FixedTable,
  { learn = true }: { learn?: boolean } = {},
): number {
  const judged = network.layersByClass("Target", "Compare").filter((layer) => !layer.off);
  let [trials, wrong] = [0, 0];
  do {
    const batch = [];
    do {
      environment.step();
      batch.push(network.inputsFrom(environment));
    } while (++trials < environment.trialCount && batch.length < network.maxParallel);
    network.run(batch, { learn });
    wrong += batch.filter((_, data) => judged.some((layer) => layer.countWrong(data) > 0)).length;
  } while (trials < environment.trialCount);
  return wrong / trials;
}
