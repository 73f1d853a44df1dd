import { LIMITS } from "../limits.ts";
import { fileError, type SongError } from "../problems.ts";

export const STATUS = {
  noteOff: 0x80,
  noteOn: 0x90,
  keyPressure: 0xa0,
  controller: 0xb0,
  program: 0xc0,
  channelPressure: 0xd0,
  pitchBend: 0xe0,
  meta: 0xff,
} as const;
export const META = {
  trackName: 0x03,
  lyric: 0x05,
  port: 0x21,
  endOfTrack: 0x2f,
  tempo: 0x51,
  timeSignature: 0x58,
} as const;

export type MidiEvent = { tick: number; track: number } & (
  | { status: number; channel: number; first: number; second: number }
  | { meta: number; data: Uint8Array }
);

export interface MidiFile {
  /** Ticks count beats, or in files timed for film, seconds. */
  clock: { ticksPerBeat: number } | { ticksPerSecond: number };
  /** Of all tracks, in order of time. */
  events: MidiEvent[];
  isCutOff: boolean;
}

const textAt = (bytes: Uint8Array, at: number, length: number) =>
  String.fromCharCode(...bytes.subarray(at, at + length));
export const bigEndianOf = (bytes: Uint8Array): number => bytes.reduce((value, byte) => 256 * value + byte, 0);

/** Where the MIDI data starts, or -1. Windows wraps it in RIFF, and old Macs put 128 bytes before it. */
export function findMidiHeader(bytes: Uint8Array): number {
  const start = textAt(bytes, 0, 256);
  if (/^RIFF....RMID/s.test(start)) return start.indexOf("MThd");
  return [0, 128].find((at) => start.startsWith("MThd\0\0\0", at)) ?? -1;
}

/** Reads the events of a track into `events`. Returns false if the bytes end inside one. */
function readTrack(
  bytes: Uint8Array,
  track: number,
  events: MidiEvent[],
  fail: (at: number, cause: string) => SongError,
) {
  let at = 0;
  const variableLength = () => {
    let value = 0;
    for (let count = 0; count < 4; count++) {
      const byte = bytes[at++] ?? 0;
      value = 128 * value + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    throw fail(at, "a number runs past four bytes");
  };
  let running = 0;
  for (let tick = 0; at < bytes.length; ) {
    tick += variableLength();
    if (at >= bytes.length) return false;
    const status = bytes[at]! >= 0x80 ? bytes[at++]! : running;
    if (status === 0) throw fail(at, "data comes before any command");
    if (status < 0xf0) {
      running = status;
      const kind = status & 0xf0;
      const first = bytes[at++]! & 0x7f;
      const second = kind === STATUS.program || kind === STATUS.channelPressure ? 0 : bytes[at++]! & 0x7f;
      if (at <= bytes.length) events.push({ tick, track, status: kind, channel: status & 15, first, second });
      continue;
    }
    const isSystemExclusive = status === 0xf0 || status === 0xf7;
    if (!isSystemExclusive && status !== STATUS.meta) throw fail(at - 1, `0x${status.toString(16)} is not a command`);
    const meta = isSystemExclusive ? undefined : bytes[at++];
    const length = variableLength();
    at += length;
    if (meta !== undefined && at <= bytes.length)
      events.push({ tick, track, meta, data: bytes.subarray(at - length, at) });
    if (meta === META.endOfTrack) break;
  }
  return at <= bytes.length;
}

function readClock(division: number): MidiFile["clock"] {
  if (division < 0x8000) return { ticksPerBeat: division };
  const framesPerSecond = 256 - (division >> 8);
  return { ticksPerSecond: (framesPerSecond === 29 ? 29.97 : framesPerSecond) * (division & 0xff) };
}

export function readMidiFile(bytes: Uint8Array, file: string | undefined): MidiFile {
  if (bytes.length > LIMITS.fileBytes) throw fileError(`the file is larger than ${LIMITS.fileBytes} bytes`, file);
  const start = findMidiHeader(bytes);
  if (start < 0) throw fileError("not a MIDI file", file);
  if (start + 14 > bytes.length) throw fileError("the MIDI file is cut off in its header", file);
  const field = (at: number, width: number) => bigEndianOf(bytes.subarray(at, at + width));
  const [format, trackCount] = [field(start + 8, 2), field(start + 10, 2)];
  const clock = readClock(field(start + 12, 2));
  if (Object.values(clock)[0] === 0) throw fileError("the MIDI file is damaged: its clock has no ticks", file);

  const events: MidiEvent[] = [];
  let isCutOff = false;
  let track = 0;
  for (let at = start; at + 8 <= bytes.length && track < trackCount; at += 8 + field(at + 4, 4)) {
    if (textAt(bytes, at, 4) !== "MTrk") continue;
    const fail = (offset: number, cause: string) =>
      fileError(`the MIDI file is damaged in track ${track + 1}, at byte ${at + 8 + offset}: ${cause}`, file);
    const end = at + 8 + field(at + 4, 4);
    const before = events.length;
    if (!readTrack(bytes.subarray(at + 8, end), track, events, fail) || end > bytes.length) isCutOff = true;
    // In format 2 the tracks play one after the other.
    if (format === 2) for (const event of events.slice(before)) event.tick += events[before - 1]?.tick ?? 0;
    track++;
  }
  return { clock, events: events.sort((a, b) => a.tick - b.tick), isCutOff: isCutOff || track < trackCount };
}
