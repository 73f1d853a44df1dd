import { buildUnits } from "../../song/presets/recipe.ts";
// biome-ignore format: a short list
import {
  adsr, bandpass, bend, drive, fall, followKeys, gain, highpass, lowpass, mix, noise, open, partials,
  type Steps, saw, sine, slope, square, strike, times,
} from "../../song/presets/steps.ts";
import type { BUILT_IN_NAMES } from "../language/commands/notes.ts";
import type { PartDefinition } from "./part.ts";

interface BuiltIn extends Omit<PartDefinition, "instrument"> {
  /** In dB: what brings its peak to that of ash-vm's instrument, so that programs keep their balance. */
  trim: number;
  voices?: number;
  steps(): Steps;
}

/** 440 Hz. Those that ignore `freq` are tuned against it. */
const A = 81;
const hertz = (frequency: number) => ({ ratio: frequency / 440 });

const clang = (frequency: number): Steps => square({ ...hertz(frequency), level: 0.3 });

const BUILT_INS: Record<(typeof BUILT_IN_NAMES)[number], BuiltIn> = {
  kick: {
    note: A,
    trim: -8.9,
    steps: () => [strike(90), bend("head", 22), sine({ ...hertz(50), label: "head" }), times(fall(540)), drive(0.56)],
  },
  snare: {
    note: A,
    trim: -5,
    steps: () =>
      mix(
        [partials([180 / 440, 0.5], [330 / 440, 0.3]), times(fall(130))],
        [noise(0.6), highpass(1200), lowpass(7000), times(strike(320))],
      ),
  },
  hat: {
    note: A,
    trim: -12.3,
    steps: () => [
      mix(clang(317), ...[463, 541, 677, 809, 1031].map(clang)),
      [bandpass(7000, 2), highpass(6000), times(strike(300))],
    ],
  },
  conga: {
    trim: -1.5,
    steps: () => [
      strike(25),
      bend("head", 2),
      mix(sine({ label: "head" }), sine({ ratio: 2.3, level: 0.05 })),
      times(strike(300)),
    ],
  },
  tom: {
    trim: 0,
    steps: () =>
      mix(
        [strike(50), bend("head", 3), sine({ label: "head" }), times(fall(330))],
        [noise(), lowpass(180), times(fall(120))],
      ),
  },
  clave: {
    note: A,
    trim: -4,
    steps: () => [sine(hertz(2500)), times(strike(140, 140, 0.2))],
  },
  pluck: {
    voices: 32,
    exponent: 2,
    trim: -12,
    steps: () => [
      [followKeys("tone"), strike(500), open("tone", 0.3)],
      [slope(0.92), lowpass(700, 1, "tone"), times(strike(2100, 300, 1))],
    ],
  },
  bass: {
    trim: -12.4,
    steps: () => [
      [fall(160), open("tone", 0.3)],
      [saw({ copies: 3, cents: 9 }), lowpass(350, 3, "tone"), times(adsr(1, 220, 0, 40)), gain(0.9)],
    ],
  },
};

export function builtInPart(name: keyof typeof BUILT_INS): PartDefinition {
  const { trim, voices = 1, steps, ...rest } = BUILT_INS[name];
  return {
    ...rest,
    instrument: { name, numVoices: voices, units: buildUnits({ about: "", tags: "", trim, steps }, 0) },
  };
}
