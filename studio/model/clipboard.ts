import type { Instrument, Unit } from "timbrel/song";

/** One of each kind, so that copying units does not lose copied notes. */
export interface Clipboard {
  notes?: number[][];
  order?: number[][];
  /** `work` is the id of the song that they are from. */
  units?: { units: Unit[]; work: string };
  instrument?: Instrument;
}
