import { withFreshIds } from "../../song/edit.ts";
import type { Instrument, Patch } from "../../song/types.ts";
import { parameterOf } from "../../song/units.ts";
import { isActive } from "../../song/wiring.ts";
import type { Synthesizer } from "../synthesizer.ts";
import type { KeyPlayer } from "./key-player.ts";

/** Sointu's notes are an octave above MIDI's. */
const NOTE_OFFSET = 12;

export function keyboardPatch(instrument: Instrument, numVoices: number, master: Instrument | undefined): Patch {
  const played = withFreshIds({ ...instrument, numVoices }, []);
  return master ? [played, withFreshIds(master, [played])] : [played];
}

/** Plays the first instrument of a synthesizer's patch, in stereo. */
export class InstrumentPlayer implements KeyPlayer {
  readonly #synthesizer: Synthesizer;
  readonly #instrument: Instrument;
  /** Ordered by their last press or release, the oldest first. */
  readonly #voices: { index: number; key: number | undefined }[];

  constructor(synthesizer: Synthesizer, instrument: Instrument) {
    this.#synthesizer = synthesizer;
    this.#instrument = structuredClone(instrument);
    this.#voices = Array.from({ length: instrument.numVoices }, (_, index) => ({ index, key: undefined }));
  }

  /** Takes the voice that was released longest ago, or else the oldest note's. */
  press(key: number, note: number, velocity: number): void {
    this.release(key);
    const free = this.#voices.findIndex((voice) => voice.key === undefined);
    // General MIDI's curve: the level is the square of the velocity.
    this.#synthesizer.noteOn(this.#assign(Math.max(0, free), key), note + NOTE_OFFSET, (velocity / 127) ** 2);
  }

  release(key: number): void {
    const place = this.#voices.findIndex((voice) => voice.key === key);
    if (place >= 0) this.#synthesizer.noteOff(this.#assign(place, undefined));
  }

  bend(semitones: number): void {
    for (const [index, unit] of this.#instrument.units.entries()) {
      if (unit.type !== "oscillator" || !isActive(unit) || parameterOf(unit, "lfo")) continue;
      const transpose = Math.max(0, Math.min(128, parameterOf(unit, "transpose") + semitones));
      this.#synthesizer.setParameter(0, index, "transpose", transpose);
    }
  }

  render(block: Float32Array): void {
    this.#synthesizer.render(block, 0, block.length >> 1);
  }

  #assign(place: number, key: number | undefined): number {
    const { index } = this.#voices.splice(place, 1)[0]!;
    this.#voices.push({ index, key });
    return index;
  }
}
