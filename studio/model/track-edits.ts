import { countVoices, type Instrument, LIMITS, removeInstrument, type Song, type Track } from "timbrel/song";
import { moved, Refusal } from "./basics.ts";
import { changeInstrument } from "./instrument-edits.ts";
import { withTracks } from "./sheets.ts";
import { instrumentsOfTrack, ownersOf, tracksOfInstrument } from "./voices.ts";

// Tracks take the patch's voices in order. So each edit here changes tracks and instruments together, and every other
// track goes on playing what it played.

const emptyTrack = (numVoices: number): Track => ({ numVoices, order: [], patterns: [] });

function trackAt({ score }: Song, index: number): Track {
  const track = score.tracks[index];
  if (!track) throw new Refusal("Add an instrument first: it brings a track.");
  return track;
}

export const changeTrack = (song: Song, index: number, change: Partial<Track>): Song =>
  withTracks(song, song.score.tracks.with(index, { ...trackAt(song, index), ...change }));

function growInstrument(song: Song, index: number | undefined, voices: number): Song {
  if (index === undefined) throw new Refusal("This track has no instrument.");
  if (voices > 0 && countVoices(song.patch) + voices > LIMITS.voices) {
    throw new Refusal(`A song can have up to ${LIMITS.voices} voices.`);
  }
  const numVoices = song.patch[index]!.numVoices + voices;
  if (numVoices < 1) throw new Refusal("The track spans instruments, and each needs a voice.");
  return changeInstrument(song, index, { numVoices });
}

/** Another track for the same instrument, as for a chord. */
export function addTrack(song: Song, after: number): Song {
  trackAt(song, after);
  const grown = growInstrument(song, instrumentsOfTrack(song, after).at(-1), 1);
  return withTracks(grown, song.score.tracks.toSpliced(after + 1, 0, emptyTrack(1)));
}

/** An instrument that only this track plays goes with it. */
export function removeTrack(song: Song, index: number): Song {
  const first = countVoices(song.score.tracks.slice(0, index));
  const end = first + trackAt(song, index).numVoices;
  let start = 0;
  const patch = song.patch.flatMap((instrument) => {
    const lost = Math.max(0, Math.min(end, start + instrument.numVoices) - Math.max(first, start));
    start += instrument.numVoices;
    if (lost === 0) return [instrument];
    return lost === instrument.numVoices ? [] : [{ ...instrument, numVoices: instrument.numVoices - lost }];
  });
  return withTracks({ ...song, patch }, song.score.tracks.toSpliced(index, 1));
}

export function setTrackVoices(song: Song, index: number, numVoices: number): Song {
  const growth = numVoices - trackAt(song, index).numVoices;
  return changeTrack(growInstrument(song, instrumentsOfTrack(song, index).at(-1), growth), index, { numVoices });
}

/** The instrument's last tracks gain or lose the voices. */
export function setInstrumentVoices(song: Song, index: number, numVoices: number): Song {
  const old = song.patch[index];
  if (!old) throw new Refusal("Add an instrument first.");
  const [first, played] = [countVoices(song.patch.slice(0, index)), countVoices(song.score.tracks)];
  const spare = Math.max(0, first + old.numVoices - played);
  let growth = numVoices - old.numVoices;
  let next = growInstrument(song, index, growth);
  if (spare > 0) growth = Math.min(0, growth + spare);
  for (const track of tracksOfInstrument(song, index).reverse()) {
    const start = countVoices(song.score.tracks.slice(0, track));
    const voices = song.score.tracks[track]!.numVoices;
    const here = Math.min(first + old.numVoices, start + voices) - Math.max(first, start);
    const change = Math.max(growth, 1 - here);
    if (change !== 0) next = changeTrack(next, track, { numVoices: voices + change });
    growth -= change;
  }
  if (growth < 0) throw new Refusal("Each of the instrument's tracks needs a voice: remove a track first.");
  return next;
}

/** The fewest instruments and tracks that share no voice with others. */
interface Group {
  instruments: Instrument[];
  tracks: Track[];
}

function groupsOf({ patch, score }: Song): Group[] {
  const groups: Group[] = [];
  let first = 0;
  for (const instrument of patch) {
    const tracks = ownersOf(score.tracks, first, instrument.numVoices).map((index) => score.tracks[index]!);
    const last = groups.at(-1);
    if (last && countVoices(last.tracks) > countVoices(last.instruments)) {
      last.instruments.push(instrument);
      last.tracks.push(...tracks.slice(1));
    } else groups.push({ instruments: [instrument], tracks });
    first += instrument.numVoices;
  }
  return groups;
}

/** Voices that no track plays get an empty one if a track comes after them. */
function joinGroups(song: Song, groups: Group[]): Song {
  const lastPlayed = groups.findLastIndex(({ tracks }) => tracks.length > 0);
  const tracks = groups.flatMap((group, index) => {
    const spare = countVoices(group.instruments) - countVoices(group.tracks);
    return spare > 0 && index < lastPlayed ? [...group.tracks, emptyTrack(spare)] : group.tracks;
  });
  return withTracks({ ...song, patch: groups.flatMap(({ instruments }) => instruments) }, tracks);
}

/** Moves an instrument with its tracks to where instrument `to` is. */
export function moveInstrument(song: Song, from: number, to: number): Song {
  if (!song.patch[from] || !song.patch[to]) return song;
  if (countVoices(song.score.tracks) > countVoices(song.patch)) {
    throw new Refusal("The tracks use more voices than the instruments have: remove a track first.");
  }
  const groups = groupsOf(song);
  const groupOf = (index: number): number =>
    groups.findIndex((group) => group.instruments.includes(song.patch[index]!));
  if (from !== to && groupOf(from) === groupOf(to)) throw new Refusal("One track spans these instruments.");
  return joinGroups(song, moved(groups, groupOf(from), 1, groupOf(to)));
}

/** Within its instrument a track moves alone. Past another instrument's track it takes its instrument along. */
export function moveTrack(song: Song, from: number, to: number): Song {
  const [own, other] = [instrumentsOfTrack(song, from), instrumentsOfTrack(song, to)];
  if (own.length === 0 || other.length === 0) return song;
  if (own.length > 1 || String(own) !== String(other)) return moveInstrument(song, own[0]!, other.at(-1)!);
  return withTracks(song, moved(song.score.tracks, from, 1, to));
}

export function dropInstrument(song: Song, index: number): Song {
  if (!song.patch[index]) throw new Refusal("There is no instrument to remove.");
  return removeInstrument(song, index);
}
