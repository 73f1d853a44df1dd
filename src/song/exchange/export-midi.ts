import { assertPlayable } from "../check.ts";
import { listPresets } from "../presets/presets.ts";
import { fileError, plural } from "../problems.ts";
import type { Instrument, Song } from "../types.ts";
import { firstVoices, isActive } from "../wiring.ts";
import { DRUM_CHANNEL, DRUM_KEYS, DRUM_NOTE, programOf } from "./general-midi.ts";
import { META, STATUS } from "./midi-events.ts";
import { HOLD, MAX_NOTES, MIDI_NOTE_OFFSET, RELEASE } from "./timeline.ts";

export interface ExportedMidi {
  bytes: Uint8Array<ArrayBuffer>;
  /** What the file could not hold, a sentence each. */
  losses: string[];
}

interface ScoreNote {
  /** In rows. */
  start: number;
  end: number;
  note: number;
}

type Message = [tick: number, bytes: number[]];

const VELOCITY = 100;
const MELODIC_CHANNELS = 15;
const USUAL_TICKS_PER_BEAT = 480;
const MAX_TICKS_PER_BEAT = 0x7fff;
const MAX_TICK = 2 ** 28 - 1;

/** The notes of each instrument. A track that spans instruments plays them in turn, voice by voice. */
function notesByInstrument({ score, patch }: Song): ScoreNote[][] {
  const notes = patch.map((): ScoreNote[] => []);
  const ofVoice = patch.flatMap(({ numVoices }, index) => Array.from({ length: numVoices }, () => notes[index]!));
  const { tracks, rowsPerPattern, length } = score;
  let count = 0;
  for (const [index, firstVoice] of firstVoices(tracks).entries()) {
    const { numVoices, order, patterns } = tracks[index]!;
    let sounding: ScoreNote | undefined;
    let voice = 0;
    for (const [position, pattern] of order.slice(0, numVoices > 0 ? length : 0).entries()) {
      for (const [row, note] of (patterns[pattern] ?? []).slice(0, rowsPerPattern).entries()) {
        if (note === HOLD) continue;
        const start = position * rowsPerPattern + row;
        if (sounding) sounding.end = start;
        sounding = note === RELEASE ? undefined : { start, end: length * rowsPerPattern, note };
        if (!sounding) continue;
        if (++count > MAX_NOTES) throw fileError(`the score has more than ${MAX_NOTES} notes`);
        voice = (voice + 1) % numVoices;
        ofVoice[firstVoice + voice]!.push(sounding);
      }
    }
  }
  return notes;
}

/** The preset that an instrument came from or is named after, if any. */
function presetOf({ name = "", comment }: Instrument): string | undefined {
  const presets = listPresets();
  const named = name.trim().toLowerCase().replaceAll(" ", "-");
  return (presets.find(({ description }) => description === comment) ?? presets.find((preset) => preset.name === named))
    ?.name;
}

/** The key for each note of a drum that General MIDI has: the one that is tuned most alike. */
function drumKeysOf(preset: string | undefined): ((note: number) => number) | undefined {
  const keys = Object.keys(DRUM_KEYS)
    .map(Number)
    .filter((key) => DRUM_KEYS[key]![0] === preset);
  if (keys.length === 0) return undefined;
  const distance = (key: number, note: number) => Math.abs(DRUM_NOTE + DRUM_KEYS[key]![1] - note);
  return (note) => keys.reduce((best, key) => (distance(key, note) < distance(best, note) ? key : best));
}

const bigEndian = (value: number, width: number) =>
  Array.from({ length: width }, (_, i) => (value >>> (8 * (width - 1 - i))) & 0xff);
const utf8 = (text: string) => [...new TextEncoder().encode(text)];
const meta = (type: number, data: number[]): number[] => [STATUS.meta, type, ...variableLength(data.length), ...data];
const chunk = (id: string, body: number[]) => [...utf8(id), ...bigEndian(body.length, 4)].concat(body);

function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

/** Messages on the same tick stay in the order given. */
function trackChunk(messages: Message[], endTick: number): number[] {
  const all: Message[] = [...messages.toSorted((a, b) => a[0] - b[0]), [endTick, meta(META.endOfTrack, [])]];
  return chunk(
    "MTrk",
    all.flatMap(([tick, bytes], i) => [...variableLength(tick - (all[i - 1]?.[0] ?? 0)), ...bytes]),
  );
}

function noteMessages(notes: ScoreNote[], channel: number, ticksPerRow: number): Message[] {
  // Ends come first, so that a key that is struck again is not let go at once.
  return [
    ...notes.map(({ end, note }): Message => [end * ticksPerRow, [STATUS.noteOff | channel, note, 0]]),
    ...notes.map(({ start, note }): Message => [start * ticksPerRow, [STATUS.noteOn | channel, note, VELOCITY]]),
  ];
}

/** The nth melodic instrument's place: past 15, the channels of further ports. */
function melodicChannel(index: number): { port: number; channel: number } {
  const channel = index % MELODIC_CHANNELS;
  return { port: Math.floor(index / MELODIC_CHANNELS), channel: channel < DRUM_CHANNEL ? channel : channel + 1 };
}

/**
 * Writes a song's score as a standard MIDI file, with a track for each instrument that has notes.
 * @throws SongError
 */
export function exportMidi(song: Song): ExportedMidi {
  assertPlayable(song);
  const { bpm, rowsPerBeat, score, patch } = song;
  const ticksPerRow = Math.ceil(USUAL_TICKS_PER_BEAT / rowsPerBeat);
  const endTick = score.length * score.rowsPerPattern * ticksPerRow;
  const microsecondsPerBeat = Math.round(60e6 / bpm);
  if (microsecondsPerBeat >= 2 ** 24 || rowsPerBeat > MAX_TICKS_PER_BEAT || endTick > MAX_TICK) {
    throw fileError(`MIDI cannot count this song at ${bpm} bpm and ${rowsPerBeat} rows per beat`);
  }
  const tracks = [trackChunk([[0, meta(META.tempo, bigEndian(microsecondsPerBeat, 3))]], endTick)];
  let melodic = 0;
  let outOfRange = 0;
  for (const [index, notes] of notesByInstrument(song).entries()) {
    if (notes.length === 0) continue;
    const instrument = patch[index]!;
    const preset = presetOf(instrument);
    const drumKey = drumKeysOf(preset);
    const { port, channel } = drumKey ? { port: 0, channel: DRUM_CHANNEL } : melodicChannel(melodic++);
    const program = programOf(preset);
    const keyed = notes
      .map((each) => ({ ...each, note: drumKey?.(each.note) ?? each.note - MIDI_NOTE_OFFSET }))
      .filter(({ note }) => note >= 0 && note < 128);
    outOfRange += notes.length - keyed.length;
    const setup: Message[] = [[0, meta(META.trackName, utf8(instrument.name || `Instrument ${index + 1}`))]];
    if (port > 0) setup.push([0, meta(META.port, [port])]);
    if (!drumKey && program !== undefined) setup.push([0, [STATUS.program | channel, program]]);
    tracks.push(trackChunk(setup.concat(noteMessages(keyed, channel, ticksPerRow)), endTick));
  }
  const header = chunk(
    "MThd",
    [1, tracks.length, ticksPerRow * rowsPerBeat].flatMap((field) => bigEndian(field, 2)),
  );
  const changesSpeed = patch.some(({ units }) => units.some((unit) => unit.type === "speed" && isActive(unit)));
  const losses = [
    outOfRange > 0 && `${plural(outOfRange, "note")} left out: MIDI holds notes 12 to 139 of a pattern`,
    changesSpeed && "what speed units do to the tempo is left out",
    melodic > MELODIC_CHANNELS && `${melodic} instruments need several MIDI ports, which simple players merge`,
  ];
  return { bytes: Uint8Array.from(header.concat(...tracks)), losses: losses.filter((loss) => loss !== false) };
}
