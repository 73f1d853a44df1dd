import { nearestName } from "../../song/nearest-name.ts";
import { findPreset, presetInstrument } from "../../song/presets/presets.ts";
import { quote } from "../../song/problems.ts";
import type { Instrument, Patch } from "../../song/types.ts";
import { isActive } from "../../song/wiring.ts";
import type { PartDefinition } from "./part.ts";

/** Gives the instruments of what `@use` names before its `#`, or undefined to leave the name to the presets. */
export type FindPatch = (name: string) => Patch | undefined;

const PRESET_VOICES = { pitched: 8, unpitched: 2, bass: 1 };

function presetPart(name: string): PartDefinition {
  const { category, tags, note } = findPreset(name);
  if (category === "master") throw new RangeError(`${name} is an effect for a whole song, and plays no notes`);
  if (tags.includes("unpitched")) return { instrument: presetInstrument(name, PRESET_VOICES.unpitched), note };
  return { instrument: presetInstrument(name, category === "bass" ? PRESET_VOICES.bass : PRESET_VOICES.pitched) };
}

/** How a program spells an instrument's name: `Warm Pad` is `warm-pad`. */
export const spell = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");

/** By name, or else by its number from 1. */
function pickInstrument(patch: Patch, file: string, wanted: string | undefined): Instrument {
  const names = patch.map(({ name }) => spell(name ?? ""));
  const index = wanted === undefined ? (patch.length === 1 ? 0 : -1) : names.indexOf(spell(wanted));
  const found = patch[index] ?? patch[Number(wanted) - 1];
  if (found?.units.some((unit) => unit.type === "in" && isActive(unit)) && patch.length > 1) {
    throw new RangeError(`${file}#${wanted} is an effect for other instruments, and plays no notes`);
  }
  if (found) return found;
  const hint = `${file}#${(wanted && nearestName(wanted, names)) || names[0] || 1}`;
  const problem = wanted === undefined ? `has ${patch.length} instruments` : `has no instrument ${quote(wanted)}`;
  throw new RangeError(`${file} ${problem}${patch.length > 0 ? `: name one, as in ${hint}` : ""}`);
}

/** A preset's name, a file's, or `FILE#INSTRUMENT`. */
export function findPart(source: string, findPatch: FindPatch | undefined): PartDefinition {
  const [file = "", ...rest] = source.split("#");
  const patch = findPatch?.(file);
  if (patch) return { instrument: pickInstrument(patch, file, rest.length > 0 ? rest.join("#") : undefined) };
  if (/[.#/]/.test(source)) throw new RangeError(`there is no ${quote(file)} here`);
  return presetPart(source);
}
