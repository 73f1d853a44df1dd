import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import type { LabelledSound } from "../../match/learning/labels/learn.ts";
import { openAudioFile } from "../audio-files/open-audio-file.ts";

export interface SoundFile extends LabelledSound {
  path: string;
}

/** What file managers and archivers leave behind. */
const CLUTTER = /^\.|^__MACOSX$|^thumbs\.db$|^desktop\.ini$/i;

const entriesOf = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => !CLUTTER.test(name))
    .sort();

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** What cannot be looked into is listed as a file, so that opening it gives the reason. */
function filesUnder(path: string, parents: readonly string[]): string[] {
  const stats = statOf(path);
  if (!stats?.isDirectory()) return !stats || stats.isFile() ? [path] : [];
  try {
    const real = realpathSync(path);
    return parents.includes(real)
      ? []
      : entriesOf(path).flatMap((name) => filesUnder(join(path, name), [...parents, real]));
  } catch {
    return [path];
  }
}

/** The files at any depth in each subfolder, labelled with the subfolder's name. Hidden ones are left out. */
export function findLabelledSounds(folder: string): SoundFile[] {
  const stats = statOf(folder);
  if (!stats?.isDirectory())
    throw new Error(`${folder}: ${stats ? "it is a file, not a folder" : "there is no such folder"}`);
  const labels = entriesOf(folder).filter((name) => statOf(join(folder, name))?.isDirectory());
  if (labels.length === 0)
    throw new Error(`${folder}: put the sounds in a subfolder for each label, such as kick/ and snare/`);
  return labels.flatMap((name) =>
    filesUnder(join(folder, name), [realpathSync(folder)]).map((path) => ({
      label: name.normalize(),
      path,
      open: () => openAudioFile(path),
    })),
  );
}
