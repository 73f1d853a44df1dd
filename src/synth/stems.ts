import type { Instrument, Patch } from "../song/types.ts";
import { isActive } from "../song/wiring.ts";

export interface Stem {
  /** An index in the patch. */
  instrument: number;
  /** What to give `renderSong` to hear that instrument alone. */
  volumes: number[];
}

const hasUnit = ({ units }: Instrument, ...types: string[]): boolean =>
  units.some((unit) => isActive(unit) && types.includes(unit.type));

/**
 * A stem for each instrument that feeds a bus and reads none. Those that read one are shared effects, and act in every
 * stem. The others fall silent but still run, so their sends, such as a side-chain, act too.
 */
export function findStems(patch: Patch): Stem[] {
  const shared = patch.map((instrument) => hasUnit(instrument, "in"));
  return [...patch.keys()]
    .filter((index) => !shared[index] && hasUnit(patch[index]!, "out", "outaux", "aux"))
    .map((solo) => ({ instrument: solo, volumes: shared.map((stays, index) => (stays || index === solo ? 1 : 0)) }));
}
