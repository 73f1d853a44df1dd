import { presetInstrument } from "../presets/presets.ts";
import { fileError, plural } from "../problems.ts";
import { arrange } from "./arrange.ts";
import { DRUM_KEYS, DRUM_NOTE, PROGRAM_PRESETS } from "./general-midi.ts";
import { readMidiFile } from "./midi-events.ts";
import { type Performance, type PlayedNote, perform } from "./midi-performance.ts";
import {
  type ImportedSong,
  type ImportOptions,
  MAX_NOTES,
  MIDI_NOTE_OFFSET,
  type Part,
  type TimedNote,
} from "./timeline.ts";

/** Lets the last note fade. */
const TAIL_SECONDS = 0.5;

const presetOf = ({ isDrum, key, program }: PlayedNote): string =>
  isDrum ? DRUM_KEYS[key]![0] : PROGRAM_PRESETS[program]!;

function toTimedNote({ start, end, key, isDrum }: PlayedNote): TimedNote {
  if (isDrum) return { start, end: undefined, note: DRUM_NOTE + DRUM_KEYS[key]![1] };
  return { start, end, note: key + MIDI_NOTE_OFFSET };
}

/** The notes of each instrument: a channel has one for each preset that it uses. */
function groupNotes(notes: PlayedNote[]): PlayedNote[][] {
  const groups = new Map<string, PlayedNote[]>();
  for (const note of notes.toSorted((a, b) => a.channel - b.channel)) {
    const key = `${note.channel} ${presetOf(note)}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(note);
  }
  return [...groups.values()];
}

function toParts(groups: PlayedNote[][], { trackNames }: Performance): Part[] {
  const partsInTrack = new Map<number, number>();
  for (const [first] of groups) partsInTrack.set(first!.track, (partsInTrack.get(first!.track) ?? 0) + 1);
  return groups.map((notes) => {
    const first = notes[0]!;
    const mean = (of: "level" | "pan") => notes.reduce((sum, note) => sum + note[of], 0) / notes.length;
    return {
      preset: presetOf(first),
      name: partsInTrack.get(first.track) === 1 ? trackNames.get(first.track) : undefined,
      notes: notes.map(toTimedNote),
      level: mean("level"),
      pan: mean("pan"),
    };
  });
}

function describeLosses({ tempos, ignored, notes }: Performance, groups: PlayedNote[][]): string[] {
  const varying = (of: "level" | "pan") =>
    groups.filter((group) => group.some((note) => note[of] !== group[0]![of])).length;
  const unknownDrums = notes.length - groups.reduce((sum, group) => sum + group.length, 0);
  return [
    tempos.size > 1 && "the tempo changes: the notes keep their times, but patterns no longer follow the bars",
    varying("level") > 0 &&
      `velocity or volume varies in ${plural(varying("level"), "instrument")}: each plays at its mean`,
    varying("pan") > 0 && `pan varies in ${plural(varying("pan"), "instrument")}: each stays at its mean`,
    unknownDrums > 0 && `${plural(unknownDrums, "drum note")} left out: General MIDI has no drum on their keys`,
    ...[...ignored].map(([kind, count]) => `${kind} is left out (${plural(count, "event")})`),
  ].filter((loss) => loss !== false);
}

/**
 * Makes a song of a standard MIDI file, with a preset for each General MIDI program and drum.
 * @throws SongError
 */
export function importMidi(bytes: Uint8Array, { name }: ImportOptions = {}): ImportedSong {
  const file = readMidiFile(bytes, name);
  const performance = perform(file);
  const { notes, tempos, beatsPerBar } = performance;
  if (notes.length === 0)
    throw fileError(`the MIDI file ${file.isCutOff ? "is cut off before its" : "has no"} notes`, name);
  if (notes.length > MAX_NOTES)
    throw fileError(`the file has ${notes.length} notes, and the limit is ${MAX_NOTES}`, name);
  const groups = groupNotes(notes.filter(({ isDrum, key }) => !isDrum || DRUM_KEYS[key]));
  const [bpm] = [...tempos].reduce((longest, tempo) => (tempo[1] > longest[1] ? tempo : longest));
  const lastEnd = notes.reduce((last, { start, end, isDrum }) => Math.max(last, isDrum ? start : end), 0);
  const { song, losses } = arrange(
    {
      bpm,
      hasSteadyBeat: tempos.size === 1,
      beatsPerPattern: beatsPerBar,
      seconds: lastEnd + TAIL_SECONDS,
      parts: toParts(groups, performance),
      master: presetInstrument("master-room"),
    },
    name,
  );
  const cutOff = file.isCutOff ? ["the file is cut off: the song has the notes that are there"] : [];
  return { song, losses: [...cutOff, ...describeLosses(performance, groups), ...losses] };
}
