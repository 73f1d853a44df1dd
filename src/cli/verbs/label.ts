import type { Labelling } from "../../match/learning/labels/label-model.ts";
import { openAudioFile } from "../../node/audio-files/open-audio-file.ts";
import { loadLabelModel } from "../../node/neural/files.ts";
import { describeSkip, printable } from "../../node/neural/skipping.ts";
import { writeWholeFile } from "../../node/whole-file.ts";
import type { DefineVerb } from "../verb.ts";

function formatJson(path: string, { label, probabilities }: Labelling): string {
  const rounded = [...probabilities].map(([name, probability]) => [name, Number(probability.toFixed(4))]);
  return JSON.stringify({ path, label, probabilities: Object.fromEntries(rounded) });
}

async function labelFiles(modelPath: string, paths: string[], { json }: { json?: boolean }): Promise<void> {
  const model = loadLabelModel(modelPath);
  for (const path of paths) {
    let result: Labelling;
    try {
      result = await model.label(await openAudioFile(path));
    } catch (error) {
      console.error(describeSkip(path, error));
      process.exitCode = 1;
      continue;
    }
    writeWholeFile("-", `${json ? formatJson(path, result) : `${printable(path)}\t${printable(result.label)}`}\n`);
  }
}

export const define: DefineVerb = (command) => {
  command
    .description(
      "Prints each audio file's path, a tab and its label. A file that cannot be heard is named and skipped.",
    )
    .argument("<model>", "a file from timbrel learn")
    .argument("<audio...>", "audio files")
    .option("--json", "print an object a line, with the probability of each label")
    .action(labelFiles);
};
