import { countVoices, firstVoices, type Instrument, type Song } from "timbrel/song";

type Owner = { numVoices: number };

/** The indexes of the tracks, or instruments, that have some of `count` voices from `first` on. */
export function ownersOf(owners: readonly Owner[], first: number, count: number): number[] {
  return firstVoices(owners).flatMap((start, index) =>
    start < first + count && start + owners[index]!.numVoices > first ? [index] : [],
  );
}

/** Tracks take the patch's voices in order, so a track mostly plays one instrument, but can span several. */
export function instrumentsOfTrack({ score: { tracks }, patch }: Song, track: number): number[] {
  return ownersOf(patch, countVoices(tracks.slice(0, track)), tracks[track]?.numVoices ?? 0);
}

export function tracksOfInstrument({ score: { tracks }, patch }: Song, instrument: number): number[] {
  return ownersOf(tracks, countVoices(patch.slice(0, instrument)), patch[instrument]?.numVoices ?? 0);
}

export const instrumentName = (patch: readonly Instrument[], index: number): string =>
  patch[index]?.name || `Instrument ${index + 1}`;

export const songRows = ({ score }: Song): number => score.length * score.rowsPerPattern;
