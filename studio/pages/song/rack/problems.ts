import { checkPatch, checkSong, type Patch, type Problem, type Song } from "timbrel/song";

const known = new WeakMap<Patch, Problem[]>();

/** Errors first. A patch is checked once, however often its score changes. */
export function patchProblems({ patch }: Song): Problem[] {
  const problems = known.get(patch) ?? checkPatch(patch);
  known.set(patch, problems);
  return problems;
}

export const firstError = (song: Song): Problem | undefined =>
  checkSong(song).find(({ severity }) => severity === "error");
