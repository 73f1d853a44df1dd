import { resolve } from "node:path";
import { type Learned, learnLabels } from "../../match/learning/labels/learn.ts";
import { findLabelledSounds } from "../../node/neural/labelled-folder.ts";
import { describeSkip, printable } from "../../node/neural/skipping.ts";
import { openWholeFile } from "../../node/whole-file.ts";
import { startProgress } from "../progress.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

interface Options {
  output: string;
  holdOut: string;
  seed: string;
}

function wholeNumber(text: string, flag: string, most: number): number {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new UsageError(`${flag} must be a whole number from 0 to ${most}, not "${text}"`);
}

function describeAccuracy(heldOut: Learned["heldOut"]): string[] {
  if (heldOut.length === 0) return ["no sound was held out, so the accuracy is not known"];
  const wrong = heldOut.filter(({ label, answer }) => label !== answer);
  const right = heldOut.length - wrong.length;
  const mixUps = new Map<string, number>();
  for (const { label, answer } of wrong) {
    const mixUp = printable(`${label} taken for ${answer}`);
    mixUps.set(mixUp, (mixUps.get(mixUp) ?? 0) + 1);
  }
  const commonest = [...mixUps].sort((a, b) => b[1] - a[1]).slice(0, 5);
  return [
    `held-out accuracy: ${((100 * right) / heldOut.length).toFixed(1)}% (${right} of ${heldOut.length})`,
    ...commonest.map(([mixUp, count]) => `  ${mixUp}: ${count}`),
  ];
}

async function learn(folder: string, options: Options): Promise<void> {
  const holdOut = wholeNumber(options.holdOut.replace(/%$/, ""), "--hold-out", 90) / 100;
  const seed = wholeNumber(options.seed, "--seed", 2 ** 32 - 1);
  const sounds = findLabelledSounds(folder);
  if (sounds.some(({ path }) => resolve(path) === resolve(options.output))) {
    throw new UsageError(`${options.output} is among the files to learn from; write the model somewhere else`);
  }
  // Opened first, so that a place that cannot be written to is known before the work.
  const file = openWholeFile(options.output);
  const progress = startProgress("learning");
  try {
    const { model, soundCount, heldOut } = await learnLabels(sounds, {
      holdOut,
      seed,
      onProgress: (done, stage) => progress.update(done, stage === "learning" ? "" : stage),
      onSkip({ path }, error) {
        progress.finish();
        console.error(describeSkip(path, error));
      },
    });
    progress.finish();
    file.write(new TextEncoder().encode(model.write()));
    file.commit();
    const lost = [...new Set(sounds.map(({ label }) => label))].filter((label) => !model.labels.includes(label));
    for (const label of lost) console.error(printable(`left out the label ${label}: none of its files could be heard`));
    const summary = [`learned ${model.labels.length} labels from ${soundCount} sounds`, ...describeAccuracy(heldOut)];
    (options.output === "-" ? console.error : console.log)(summary.join("\n"));
  } finally {
    progress.finish();
    file.discard();
  }
}

export const define: DefineVerb = (command) => {
  command
    .description("Learns to label sounds from a folder that has a subfolder of audio files for each label.")
    .argument("<folder>", "such as samples, with samples/kick and samples/snare in it")
    .requiredOption("-o, --output <model>", "the model file to write, for timbrel label")
    .option("--hold-out <percent>", "how many of each label's sounds are used to measure accuracy first", "20")
    .option("--seed <number>", "one seed gives one model", "1")
    .action(learn);
};
