import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Song, writeSong } from "timbrel";

/** The song with its order lists played so many times. */
export function repeated(song: Song, times: number): Song {
  const { length, tracks } = song.score;
  const repeat = (order: number[]) => Array.from({ length: length * times }, (_, at) => order[at % length] ?? -1);
  const score = { ...song.score, length: length * times };
  return { ...song, score: { ...score, tracks: tracks.map((track) => ({ ...track, order: repeat(track.order) })) } };
}

/** Every instrument so many times, all with voices and tracks of their own, if the shared effects come last. */
export function multiplied(song: Song, times: number): Song | undefined {
  const isShared = (index: number) => song.patch[index]!.units.some((unit) => unit.type === "in");
  const played = song.patch.filter((_, index) => !isShared(index));
  const spare = voicesOf(played) - voicesOf(song.score.tracks);
  if (spare < 0 || played.some((_, index) => isShared(index))) return undefined;
  const tracks = [...song.score.tracks, ...(spare > 0 ? [{ numVoices: spare, order: [], patterns: [] }] : [])];
  const copy = (offset: number) =>
    played.map((instrument) => ({
      ...instrument,
      units: instrument.units.map((unit) => ({
        ...unit,
        id: unit.id ? unit.id + offset : 0,
        parameters:
          unit.type === "send" ? { ...unit.parameters, target: unit.parameters.target! + offset } : unit.parameters,
      })),
    }));
  const copies = Array.from({ length: times }, (_, index) => index * 100_000);
  return {
    ...song,
    patch: [...copies.flatMap(copy), ...song.patch.slice(played.length)],
    score: { ...song.score, tracks: copies.flatMap(() => tracks) },
  };
}

const voicesOf = (owners: { numVoices: number }[]) => owners.reduce((sum, { numVoices }) => sum + numVoices, 0);

export function saveSong(folder: string, name: string, song: Song): string {
  const path = join(folder, `${name}.yml`);
  writeFileSync(path, writeSong(song));
  return path;
}
