import { midiToPitch } from "timbrel/audio";
import { ModularSynth } from "timbrel/modular";

export const KEY_HELP = "- and = change the echo; [ and ] move by two semitones, ; and ' by an octave; q quits.";

const FEEDBACK_KEYS = { "-": -0.1, "=": 0.1, "+": 0.1 };
const PITCH_KEYS = { "[": -2, "]": 2, ";": -12, "'": 12 };
/** C1 to B8. */
const NOTE_RANGE = [24, 119];
const SHIFT_RANGE = [-32, 36];

const within = (value, [least, most]) => Math.max(least, Math.min(most, value));

/** A piece being played: its synth, its dice and what the keys have changed. Each piece has a `feedback` control. */
export class Performance {
  shift = 0;
  #piece;
  #seed = 1;

  constructor(piece, seconds) {
    this.#piece = piece;
    this.synth = new ModularSynth(piece.patch, { seconds });
    piece.perform(this);
  }

  /** The hertz of a MIDI note, moved as the keys have asked. */
  hz(note) {
    return midiToPitch(within(note + this.shift, NOTE_RANGE));
  }

  /** From `least` up to `most`, the same on every run. */
  random(least = 0, most = 1) {
    this.#seed = (this.#seed * 48271) % 2147483647;
    return least + (most - least) * (this.#seed / 2147483647);
  }

  pick(choices) {
    return choices[Math.floor(this.random(0, choices.length))];
  }

  /** Acts on a key, and returns the settings as a line of text. */
  press(key) {
    const { synth } = this;
    if (key in FEEDBACK_KEYS) synth.set({ feedback: within(synth.controls.feedback + FEEDBACK_KEYS[key], [0, 1]) });
    else if (key in PITCH_KEYS) {
      const shift = this.shift + PITCH_KEYS[key];
      if (shift === within(shift, SHIFT_RANGE)) this.shift = shift;
    } else this.#piece.press?.(this);
    return `feedback ${synth.controls.feedback.toFixed(1)}, pitch ${this.shift > 0 ? "+" : ""}${this.shift}`;
  }
}
