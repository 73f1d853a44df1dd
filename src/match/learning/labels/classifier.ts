import { BackpropNetwork } from "../../../neural/backprop/backprop-network.ts";
import { Random } from "../../../neural/random.ts";

/** Several takes of one sound: the first as it was recorded, the others varied. */
export interface Example {
  label: number;
  takes: Float32Array[];
}

/** What gives each feature a mean of 0 and a spread of 1. */
export interface Scaling {
  means: number[];
  spreads: number[];
}

const BATCH = 32;
const HIDDEN_UNITS = 128;
const EPOCHS = 40;
const [LEAST_STEPS, MOST_STEPS] = [150, 6000];
const PEAK_RATE = 0.004;
/** The share of a target that is spread over the other labels, which keeps the network from growing too sure. */
const DOUBT = 0.05;
/** A feature that never varied in training must not outweigh all others when it does. */
const MOST_DEVIATION = 5;

function scalingOf(takes: readonly Float32Array[]): Scaling {
  const meanOf = (measure: (take: Float32Array) => number): number =>
    takes.reduce((sum, take) => sum + measure(take), 0) / takes.length;
  const means = Array.from(takes[0]!, (_, at) => Math.fround(meanOf((take) => take[at]!)));
  const spreads = means.map((mean, at) => Math.fround(Math.sqrt(meanOf((take) => (take[at]! - mean) ** 2)) + 0.01));
  return { means, spreads };
}

/** A network with one hidden layer, from features to the probability of each label. */
export class Classifier {
  readonly network: BackpropNetwork;
  readonly scaling: Scaling;

  constructor(scaling: Scaling, labels: number, hidden: number = HIDDEN_UNITS, seed = 1) {
    this.scaling = scaling;
    this.network = new BackpropNetwork({ name: "Labels", seed, parallel: BATCH });
    this.network.addLayer("Features", [1, scaling.means.length], { type: "Input", params: { dropout: 0.15 } });
    this.network.addLayer("Hidden", [1, hidden], { params: { dropout: 0.2 } });
    this.network.addLayer("Label", [1, labels], { type: "Target" });
    this.network.connect("Features", "Hidden", { params: { learning: { decay: 0.1 } } });
    this.network.connect("Hidden", "Label", { params: { learning: { decay: 0.1 } } });
    this.network.build();
  }

  probabilities(features: Float32Array): Float32Array {
    this.network.run({ Features: this.scaled(features) });
    return this.network.layer("Label").values("Act").slice();
  }

  scaled(features: Float32Array): Float32Array {
    const { means, spreads } = this.scaling;
    return features.map((value, at) =>
      Math.min(Math.max((value - means[at]!) / spreads[at]!, -MOST_DEVIATION), MOST_DEVIATION),
    );
  }
}

export const likeliest = (probabilities: Float32Array): number =>
  probabilities.reduce((best, probability, at) => (probability > probabilities[best]! ? at : best), 0);

/** Yields the share that is done after each step. Every label is drawn equally often, however few its examples. */
export function* train(examples: readonly Example[], labels: number, seed: number): Generator<number, Classifier> {
  const classifier = new Classifier(scalingOf(examples.flatMap(({ takes }) => takes)), labels, HIDDEN_UNITS, seed);
  const random = new Random(seed, 1);
  const patterns = Array.from({ length: labels }, (_, label) => {
    const Label = new Float32Array(labels).fill(DOUBT / labels);
    Label[label]! += 1 - DOUBT;
    const takes = examples.flatMap((example) => (example.label === label ? example.takes : []));
    return random.shuffle(takes.map((take) => ({ Features: classifier.scaled(take), Label })));
  });
  const steps = Math.min(Math.max(Math.ceil((EPOCHS * examples.length) / BATCH), LEAST_STEPS), MOST_STEPS);
  for (let step = 0; step < steps; step++) {
    const rate = PEAK_RATE * Math.min((step + 1) / 20, 1 - step / steps);
    for (const path of classifier.network.paths) path.params.learning.rate = rate;
    const batch = Array.from({ length: BATCH }, (_, at) => {
      const turn = step * BATCH + at;
      const own = patterns[turn % labels]!;
      return own[Math.floor(turn / labels) % own.length]!;
    });
    classifier.network.run(batch);
    yield (step + 1) / steps;
  }
  return classifier;
}
