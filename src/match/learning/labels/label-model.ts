import type { AudioSource } from "../../../audio/stream.ts";
import { inSource } from "../../../neural/errors.ts";
import { checkWhole, shortestFloat32 } from "../../../neural/numbers.ts";
import { parseJson } from "../../../neural/weights/json-syntax.ts";
import { isFloat32 } from "../../../neural/weights/parse-json.ts";
import { decodeText } from "../../../song/text.ts";
import { Analysis, type AnalysisSettings, analysisFor, featureCount } from "./analysis.ts";
import { Classifier, likeliest } from "./classifier.ts";

export interface Labelling {
  label: string;
  /** For each of the model's labels. They add up to 1. */
  probabilities: Map<string, number>;
}

const FORMAT = "timbrel-labels";
const VERSION = 1;
const LEARNED_LAYERS = ["Hidden", "Label"];

/** What `learnLabels` learned. */
export class LabelModel {
  readonly labels: readonly string[];
  readonly #analysis: Analysis;
  readonly #classifier: Classifier;

  /** @internal */
  constructor(labels: readonly string[], analysis: Analysis, classifier: Classifier) {
    this.labels = labels;
    this.#analysis = analysis;
    this.#classifier = classifier;
  }

  get analysis(): Readonly<AnalysisSettings> {
    return this.#analysis.settings;
  }

  /** Closes the source. Throws if it is silent. */
  async label(source: AudioSource): Promise<Labelling> {
    const shares = this.#classifier.probabilities(this.#analysis.describe(await this.#analysis.listen(source)));
    const probabilities = new Map(this.labels.map((label, at) => [label, shares[at]!]));
    return { label: this.labels[likeliest(shares)]!, probabilities };
  }

  /** The text of a model file: JSON, with a line for each key. */
  write(): string {
    const { network, scaling } = this.#classifier;
    const short = (values: ArrayLike<number>): number[] => Array.from(values, shortestFloat32);
    const layers = LEARNED_LAYERS.map((name) => network.layer(name)).map((layer) => ({
      biases: short(layer.values("Bias")),
      weights: short(layer.incoming[0]!.values("Wt")),
    }));
    const head = { format: FORMAT, version: VERSION, labels: this.labels, analysis: this.analysis };
    const fields = Object.entries({ ...head, means: short(scaling.means), spreads: short(scaling.spreads), layers });
    return `{\n${fields.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(",\n")}\n}\n`;
  }
}

function numbers(value: unknown, place: string, count?: number): number[] {
  if (!Array.isArray(value) || !value.every(isFloat32)) throw new TypeError(`${place} must be a list of numbers`);
  if (value.length !== (count ?? value.length))
    throw new RangeError(`${place} has ${value.length} numbers, not ${count}`);
  return value.map(Math.fround);
}

function readSettings(value: unknown): AnalysisSettings {
  const names = Object.keys(analysisFor(0)) as (keyof AnalysisSettings)[];
  const entries = names.map((name) => {
    const setting = (value as Partial<AnalysisSettings> | undefined)?.[name];
    if (!isFloat32(setting) || setting < 0) throw new TypeError(`${name} of "analysis" must be a number, 0 or more`);
    return [name, setting] as const;
  });
  const settings = Object.fromEntries(entries) as Record<keyof AnalysisSettings, number>;
  checkWhole(settings.slices, 'slices of "analysis"', 1, 1000);
  if (settings.seconds > 60) throw new RangeError('seconds of "analysis" can be at most 60');
  return settings;
}

function decodeModel(text: string): LabelModel {
  const notAModel = new TypeError("it is not a model; make one with timbrel learn");
  if (!text.trimStart().startsWith("{")) throw notAModel;
  const file = parseJson(text) as Record<string, unknown>;
  if (file.format !== FORMAT) throw notAModel;
  if (file.version !== VERSION) {
    throw new RangeError(`it is a model of version ${file.version}, and this Timbrel reads version ${VERSION}`);
  }
  const { labels } = file;
  if (!Array.isArray(labels) || labels.length < 2 || labels.some((label) => typeof label !== "string")) {
    throw new TypeError('"labels" must be a list of two or more names');
  }
  const analysis = new Analysis(readSettings(file.analysis));
  const features = featureCount(analysis.settings);
  const scaling = {
    means: numbers(file.means, '"means"', features),
    spreads: numbers(file.spreads, '"spreads"', features),
  };
  if (scaling.spreads.some((spread) => spread <= 0)) throw new RangeError('"spreads" must be above 0');
  const saved = (at: number, key: string, count?: number): number[] =>
    numbers((file.layers as Record<string, unknown>[] | undefined)?.[at]?.[key], `"${key}" of layer ${at + 1}`, count);
  const sizes = [features, saved(0, "biases").length, labels.length];
  const weights = LEARNED_LAYERS.map((_, at) => saved(at, "weights", sizes[at]! * sizes[at + 1]!));
  const classifier = new Classifier(scaling, labels.length, sizes[1]);
  for (const [at, name] of LEARNED_LAYERS.entries()) {
    const layer = classifier.network.layer(name);
    layer.setValues("Bias", saved(at, "biases", layer.unitCount));
    layer.incoming[0]!.setValues("Wt", weights[at]!);
  }
  return new LabelModel(labels, analysis, classifier);
}

/** Reads what `LabelModel.write` wrote. `source` names the file in messages. */
export function readLabelModel(input: string | Uint8Array, { source }: { source?: string } = {}): LabelModel {
  return inSource(source, () => decodeModel(decodeText(input)));
}
