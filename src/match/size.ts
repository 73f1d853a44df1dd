import type { Compressor } from "../export/back-end.ts";
import { estimateSize } from "../export/estimate.ts";
import type { Match } from "./match.ts";

/** In compressed bytes of JavaScript. */
export interface MatchSize {
  /** What the instrument adds to an empty player. It adds less to one that has the code of its units already. */
  instrument: number;
  /** The whole player of the one-note song. */
  player: number;
}

export function matchSize({ song }: Pick<Match, "song">, compress: Compressor): MatchSize {
  const player = estimateSize(song, { compress });
  return { player, instrument: player - estimateSize({ ...song, patch: [{ numVoices: 1, units: [] }] }, { compress }) };
}
