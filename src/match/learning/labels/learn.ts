import { type AudioSource, openStream } from "../../../audio/stream.ts";
import { Random } from "../../../neural/random.ts";
import { Analysis, analysisFor } from "./analysis.ts";
import { type Classifier, type Example, likeliest, train } from "./classifier.ts";
import { LabelModel } from "./label-model.ts";

export interface LabelledSound {
  label: string;
  /** Called once or twice, and never for two sounds at a time. */
  open(): AudioSource | Promise<AudioSource>;
}

export interface LearnOptions<Sound extends LabelledSound = LabelledSound> {
  /** The share of each label's sounds that is held out to measure accuracy: 0.2 by default, and 0 for none. */
  holdOut?: number | undefined;
  seed?: number | undefined;
  signal?: AbortSignal | undefined;
  /** `done` runs from 0 to 1 over all stages. */
  onProgress?(done: number, stage: "listening" | "checking" | "learning"): void;
  /** Told of each sound that cannot be heard, which is then skipped. Without it, such a sound is an error. */
  onSkip?(sound: Sound, error: unknown): void;
}

export interface Learned {
  /** Learned from all the sounds, the held-out ones too. */
  model: LabelModel;
  soundCount: number;
  /** What a model that had not heard them said of the held-out sounds. */
  heldOut: { label: string; answer: string }[];
}

const TAKES = 12;
const MOST_LABELS = 1000;
const PAUSE_MS = 50;

/** The median of a few, so that one odd file does not decide it. */
async function usualSampleRate(sounds: readonly LabelledSound[]): Promise<number> {
  const rates: number[] = [];
  for (let at = 0; at < sounds.length; at += Math.ceil(sounds.length / 15)) {
    try {
      const stream = openStream(await sounds[at]!.open());
      rates.push(stream.sampleRate);
      stream.close?.();
    } catch {
      // It is reported when its turn comes to be heard.
    }
  }
  return rates.sort((a, b) => a - b)[(rates.length - 1) >> 1] ?? 44_100;
}

/** Every label keeps at least one example to learn from. */
function holdOutOf(examples: readonly Example[], share: number, random: Random): Set<Example> {
  const labels = [...new Set(examples.map(({ label }) => label))];
  const held = labels.flatMap((label) => {
    const own = random.shuffle(examples.filter((example) => example.label === label));
    return own.slice(0, Math.min(Math.round(share * own.length), own.length - 1));
  });
  return new Set(held);
}

function checkLabels(labels: readonly string[]): void {
  if (labels.length >= 2 && labels.length <= MOST_LABELS) return;
  const found = labels.length === 1 ? `only "${labels[0]}" has any` : `${labels.length || "none"} have any`;
  throw new RangeError(`learning needs sounds for 2 to ${MOST_LABELS} labels, but ${found}`);
}

/** Learns to tell labels apart. One seed gives one model. */
export async function learnLabels<Sound extends LabelledSound>(
  sounds: readonly Sound[],
  { holdOut = 0.2, seed = 1, signal, onProgress, onSkip }: LearnOptions<Sound> = {},
): Promise<Learned> {
  if (!(holdOut >= 0 && holdOut < 1)) throw new RangeError(`holdOut must be from 0 to below 1, not ${holdOut}`);
  const labelsOf = (items: readonly { label: string }[]): string[] =>
    [...new Set(items.map(({ label }) => label))].sort();
  checkLabels(labelsOf(sounds));
  let paused = performance.now();
  const report: (...progress: Parameters<NonNullable<typeof onProgress>>) => Promise<void> = async (done, stage) => {
    onProgress?.(done, stage);
    if (performance.now() - paused > PAUSE_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      paused = performance.now();
    }
    signal?.throwIfAborted();
  };

  const random = new Random(seed);
  const analysis = new Analysis(analysisFor(await usualSampleRate(sounds)));
  const heard: { label: string; takes: Float32Array[] }[] = [];
  for (const [index, sound] of sounds.entries()) {
    try {
      const power = await analysis.listen(await sound.open());
      const takes = Array.from({ length: TAKES }, (_, take) => analysis.describe(power, take > 0 ? random : undefined));
      heard.push({ label: sound.label, takes });
    } catch (error) {
      if (!onSkip) throw error;
      onSkip(sound, error);
    }
    await report((0.3 * (index + 1)) / sounds.length, "listening");
  }

  const labels = labelsOf(heard);
  checkLabels(labels);
  const examples = heard.map(({ label, takes }) => ({ label: labels.indexOf(label), takes }));
  const held = holdOutOf(examples, holdOut, random);
  const fit = async (
    from: Example[],
    start: number,
    end: number,
    stage: "checking" | "learning",
  ): Promise<Classifier> => {
    const training = train(from, labels.length, seed);
    for (let next = training.next(); ; next = training.next()) {
      if (next.done) return next.value;
      await report(start + (end - start) * next.value, stage);
    }
  };
  const rest = examples.filter((example) => !held.has(example));
  const trial = held.size > 0 ? await fit(rest, 0.3, 0.6, "checking") : undefined;
  const heldOut = [...held].map(({ label, takes }) => ({
    label: labels[label]!,
    answer: labels[likeliest(trial!.probabilities(takes[0]!))]!,
  }));
  const model = new LabelModel(labels, analysis, await fit(examples, trial ? 0.6 : 0.3, 1, "learning"));
  return { model, soundCount: examples.length, heldOut };
}
