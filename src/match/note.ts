import { SAMPLE_RATE } from "../song/parameters.ts";
import type { Instrument, Song, Unit } from "../song/types.ts";
import { ticksPerRow } from "../song/wiring.ts";
import { FastSynthesizer } from "../synth/fast/fast-synthesizer.ts";

const TEMPO = { bpm: 120, rowsPerBeat: 16 };
const ROWS_PER_PATTERN = 16;
/** A note is held for whole rows, of about 31 ms. */
export const ROW_FRAMES: number = /* @__PURE__ */ ticksPerRow(TEMPO);
const CHUNK_FRAMES = 4096;

/** 81 is 440 Hz. */
export const hertzToNote = (hertz: number): number => 81 + 12 * Math.log2(hertz / 440);
export const noteToHertz = (note: number): number => 440 * 2 ** ((note - 81) / 12);

/** Plays single notes of one structure. Turning its knobs compiles nothing. */
export class NotePlayer {
  readonly #synthesizer: FastSynthesizer;
  readonly #stereo = new Float32Array(2 * CHUNK_FRAMES);

  constructor(units: Unit[]) {
    this.#synthesizer = new FastSynthesizer([{ numVoices: 1, units }], { bpm: TEMPO.bpm });
  }

  /** Takes over the parameters of a unit. */
  update(index: number, { parameters }: Unit, names: readonly string[]): void {
    for (const name of names) this.#synthesizer.setParameter(0, index, name, parameters[name] ?? 0);
  }

  /**
   * Fills `mono` with the mean of both channels, from silence on, and returns the sum of its squares.
   * @throws NonFiniteError
   */
  play(mono: Float32Array, note: number, heldFrames: number): number {
    const [synthesizer, stereo] = [this.#synthesizer, this.#stereo];
    synthesizer.reset();
    synthesizer.noteOn(0, note);
    let energy = 0;
    for (let done = 0; done < mono.length; ) {
      if (done === heldFrames) synthesizer.noteOff(0);
      const frames = Math.min(CHUNK_FRAMES, mono.length - done, done < heldFrames ? heldFrames - done : Infinity);
      synthesizer.render(stereo, 0, frames);
      energy += mixDown(stereo, mono, done, frames);
      done += frames;
    }
    return energy;
  }
}

function mixDown(stereo: Float32Array, mono: Float32Array, start: number, frames: number): number {
  let energy = 0;
  for (let frame = 0; frame < frames; frame++) {
    const sample = 0.5 * (stereo[2 * frame]! + stereo[2 * frame + 1]!);
    mono[start + frame] = sample;
    energy += sample * sample;
  }
  return energy;
}

export interface NoteOptions {
  /** 72, the default, is middle C. */
  note?: number;
  /** The length of the result, 2 by default. */
  seconds?: number;
  /** When the key is let go. By default it never is. */
  heldSeconds?: number;
}

/**
 * One note of an instrument by itself, in mono at 44.1 kHz.
 * @throws NonFiniteError if the instrument blows up.
 */
export function renderNote(
  { units }: Instrument,
  { note = 72, seconds = 2, heldSeconds = Infinity }: NoteOptions = {},
): Float32Array {
  if (!(seconds >= 0 && seconds <= 600)) throw new RangeError(`seconds must be from 0 to 600, not ${seconds}`);
  if (!(heldSeconds >= 0)) throw new RangeError(`heldSeconds must be at least 0, not ${heldSeconds}`);
  const mono = new Float32Array(Math.round(seconds * SAMPLE_RATE));
  new NotePlayer(units).play(mono, note, Math.round(heldSeconds * SAMPLE_RATE));
  return mono;
}

/** A song of one note, at least `frames` long. */
export function noteSong(instrument: Instrument, note: number, heldRows: number, frames: number): Song {
  const length = Math.ceil(Math.max(frames / ROW_FRAMES, heldRows + 1) / ROWS_PER_PATTERN);
  const patternAt = (place: number): number[] =>
    Array.from({ length: ROWS_PER_PATTERN }, (_, offset) => {
      const row = place * ROWS_PER_PATTERN + offset;
      return row === 0 ? note : row === heldRows ? 0 : 1;
    });
  const played = Array.from({ length }, (_, place) => patternAt(place));
  const keys = [...new Set(played.map(String))];
  const patterns = keys.map((key) => played.find((pattern) => String(pattern) === key)!);
  const track = { numVoices: 1, order: played.map((pattern) => keys.indexOf(String(pattern))), patterns };
  return { ...TEMPO, score: { rowsPerPattern: ROWS_PER_PATTERN, length, tracks: [track] }, patch: [instrument] };
}
