import { checkPatch, checkSong, type Patch, type Problem, type Song, type Unit } from "timbrel/song";
import { definitionOf } from "../../../model/unit-edits.ts";

const known = new WeakMap<Patch, Problem[]>();

/** Sointu leaves parameters behind when a unit changes its type. They do no harm, and the rack has no way to mend them. */
function withoutStrays(unit: Unit): Unit {
  const names = definitionOf(unit)?.parameters.map(({ name }) => name) ?? [];
  return { ...unit, parameters: Object.fromEntries(names.map((name) => [name, unit.parameters[name] ?? 0])) };
}

/** Errors first. A patch is checked once, however often its score changes. */
export function patchProblems({ patch }: Song): Problem[] {
  const problems =
    known.get(patch) ?? checkPatch(patch.map((each) => ({ ...each, units: each.units.map(withoutStrays) })));
  known.set(patch, problems);
  return problems;
}

export const firstError = (song: Song): Problem | undefined =>
  checkSong(song).find(({ severity }) => severity === "error");
