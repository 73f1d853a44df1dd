import type { Instrument, Patch, Song, Track, Unit } from "./types.ts";
import { countVoices, firstVoices } from "./wiring.ts";

const targetOf = (unit: Unit): number => (unit.type === "send" ? (unit.parameters.target ?? 0) : 0);
const emptyTrack = (numVoices: number): Track => ({ numVoices, order: [], patterns: [] });

/**
 * A copy of an instrument whose ids are new to `patch`, with its sends following them. A send to another instrument
 * stays if the original is one of `patch`. Otherwise that id means something else here, and the send loses its target.
 */
export function withFreshIds(instrument: Instrument, patch: Patch): Instrument {
  // A send with a missing target must not find one in the newcomer.
  const taken = new Set(patch.flatMap(({ units }) => units.flatMap((unit) => [unit.id, targetOf(unit)])));
  const fresh = new Map<number, number>();
  let next = 1;
  for (const { id } of instrument.units) {
    while (taken.has(next)) next++;
    if (id && !fresh.has(id)) fresh.set(id, next++);
  }
  const isDuplicate = patch.includes(instrument);
  const units = instrument.units.map((unit): Unit => {
    const copy = { ...unit, parameters: { ...unit.parameters } };
    if (unit.varargs) copy.varargs = [...unit.varargs];
    if (unit.id) copy.id = fresh.get(unit.id)!;
    const target = targetOf(unit);
    if (target) copy.parameters.target = fresh.get(target) ?? (isDuplicate ? target : 0);
    return copy;
  });
  return { ...instrument, units };
}

function assertIndex(index: number, last: number): void {
  if (!Number.isInteger(index) || index < 0 || index > last) {
    throw new RangeError(`the instrument's index is ${index}, but must be from 0 to ${last}`);
  }
}

export interface InsertOptions {
  /** The index that the instrument gets. By default it goes after those that tracks play, so before master effects. */
  at?: number;
}

/** A song with a copy of the instrument, with fresh ids and an empty track. The other tracks keep their instruments. */
export function insertInstrument(song: Song, instrument: Instrument, options: InsertOptions = {}): Song {
  const { patch, score } = song;
  const trackVoices = countVoices(score.tracks);
  const { at = firstVoices(patch).filter((first) => first < trackVoices).length } = options;
  assertIndex(at, patch.length);
  const voice = countVoices(patch.slice(0, at));
  const tracks = voice > trackVoices ? [...score.tracks, emptyTrack(voice - trackVoices)] : score.tracks;
  const boundaries = [...firstVoices(tracks), countVoices(tracks)];
  if (!boundaries.includes(voice)) {
    const track = boundaries.findLastIndex((first) => first < voice);
    throw new RangeError(`track ${track + 1} spans instruments ${at} and ${at + 1}, so nothing can go between them`);
  }
  return {
    ...song,
    score: { ...score, tracks: tracks.toSpliced(boundaries.indexOf(voice), 0, emptyTrack(instrument.numVoices)) },
    patch: patch.toSpliced(at, 0, withFreshIds(instrument, patch)),
  };
}

/** A song without the instrument, and without the tracks that played only it. The other tracks keep their instruments. */
export function removeInstrument(song: Song, index: number): Song {
  const { patch, score } = song;
  assertIndex(index, patch.length - 1);
  const from = firstVoices(patch)[index]!;
  const to = from + patch[index]!.numVoices;
  const tracks = firstVoices(score.tracks).flatMap((first, at) => {
    const track = score.tracks[at]!;
    const lost = Math.max(0, Math.min(to, first + track.numVoices) - Math.max(from, first));
    return lost === track.numVoices ? [] : [{ ...track, numVoices: track.numVoices - lost }];
  });
  return { ...song, score: { ...score, tracks }, patch: patch.toSpliced(index, 1) };
}

/** A song of one empty pattern at 120 bpm, with a track for each instrument. */
export function createSong(patch: Patch = []): Song {
  const tracks = patch.map(({ numVoices }) => emptyTrack(numVoices));
  return { bpm: 120, rowsPerBeat: 4, score: { rowsPerPattern: 16, length: 1, tracks }, patch };
}
