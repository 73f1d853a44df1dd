import { type Instrument, type Song, withFreshIds } from "timbrel/song";
import { Refusal } from "./basics.ts";

/** Runs an edit of the library, whose RangeErrors say why it cannot be made. */
export function refusing(edit: () => Song): Song {
  try {
    return edit();
  } catch (error) {
    throw error instanceof RangeError ? new Refusal(`That cannot be done: ${error.message}.`) : error;
  }
}

export function changeInstrument(song: Song, index: number, change: Partial<Instrument>): Song {
  const instrument = song.patch[index];
  if (!instrument) throw new Refusal("Add an instrument first.");
  return { ...song, patch: song.patch.with(index, { ...instrument, ...change }) };
}

/** A variation of the instrument keeps its ids, so that sends from other instruments still arrive. */
export function replaceInstrument(song: Song, index: number, instrument: Instrument): Song {
  const old = song.patch[index];
  if (!old) throw new Refusal("Add an instrument first.");
  const idsOf = ({ units }: Instrument): string => String(units.flatMap(({ id, type }) => (id ? [id, type] : [])));
  const fitted = idsOf(instrument) === idsOf(old) && idsOf(old) ? instrument : withFreshIds(instrument, song.patch);
  return { ...song, patch: song.patch.with(index, { ...fitted, numVoices: old.numVoices }) };
}
