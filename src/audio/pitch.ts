import { type AudioSource, type AudioStream, mapBlocks, openStream } from "./stream.ts";

/** The pitch of silence. No arithmetic moves it. */
export const REST = 0;

const NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const NOTE_NAME = /^([A-G])([#s♯b♭]?)(-1|\d)([#s♯b♭]?)$/i;

/** The hertz of a MIDI note number, which may be fractional: 69 is 440 Hz. */
export function midiToPitch(note: number): number {
  return 440 * 2 ** ((note - 69) / 12);
}

export function pitchToMidi(hertz: number): number {
  return 69 + 12 * Math.log2(hertz / 440);
}

/** The hertz of a note in equal temperament: `A4`, `C#4`, `Db4`, also `C4#`, `C4s` and `D4b`, or `rest`. */
export function pitch(name: string): number {
  if (name.toLowerCase() === "rest") return REST;
  const [, letter, before, octave, after] = NOTE_NAME.exec(name) ?? [];
  if (!letter || (before && after)) throw new RangeError(`"${name}" is not a note name such as A4, C#4 or Db4`);
  const accidental = before || after;
  const shift = accidental ? (/[b♭]/i.test(accidental) ? -1 : 1) : 0;
  return midiToPitch(12 * (Number(octave) + 1) + NAMES.indexOf(letter.toUpperCase()) + shift);
}

/** Moves a pitch by semitones, which may be fractional or negative. An octave is 12. */
export function transposePitch(hertz: number, semitones: number): number {
  return hertz * 2 ** (semitones / 12);
}

/** The pitch of the nearest note. */
export function nearestPitch(hertz: number): number {
  return hertz > 0 ? midiToPitch(Math.round(pitchToMidi(hertz))) : REST;
}

/** The name of the nearest note, with sharps. */
export function pitchName(hertz: number): string {
  if (!(hertz > 0)) return "rest";
  const note = Math.round(pitchToMidi(hertz));
  const octave = Math.floor(note / 12);
  return `${NAMES[note - 12 * octave]}${octave - 1}`;
}

/** Whether the nearest note is a black key. */
export function isAccidental(hertz: number): boolean {
  return pitchName(hertz).includes("#");
}

export interface PitchDetector extends AudioStream {
  /** In hertz, per channel, as of the last read. `REST` until the signal has crossed zero twice. */
  readonly pitches: readonly number[];
}

/** Passes audio through and follows its pitch by the time between zero crossings. It suits only simple tones. */
export function detectPitch(source: AudioSource): PitchDetector {
  const input = openStream(source);
  const { channels, sampleRate } = input;
  const pitches: number[] = new Array(channels).fill(REST);
  const previous = new Float32Array(channels);
  const crossings = new Float64Array(channels).fill(Number.NaN);
  const stream = mapBlocks(input, (block, frames, position) => {
    for (let i = 0; i < frames * channels; i++) {
      const channel = i % channels;
      const before = previous[channel]!;
      const sample = block[i]!;
      previous[channel] = sample;
      const frame = position + (i - channel) / channels;
      if (frame === 0 || before < 0 === sample < 0) continue;
      const crossing = frame - sample / (sample - before);
      if (crossing > crossings[channel]!) pitches[channel] = sampleRate / (2 * (crossing - crossings[channel]!));
      crossings[channel] = crossing;
    }
  });
  return { ...stream, pitches };
}
