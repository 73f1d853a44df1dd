import { clamp } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { eachChannel, type SameChannels, type Stereo } from "../channels.ts";
import { choose, memory, sampleRate, signal } from "../scope.ts";

export type Vowel = "A" | "E" | "I" | "O" | "U";

export interface VowelFilterOptions {
  /** A name, or a number from 0 for A to 4 for U. Between whole numbers one vowel turns into the next. */
  vowel: Vowel | Operand;
}

const NUMBERS: Record<Vowel, number> = { A: 0, E: 1, I: 2, O: 3, U: 4 };

// Each vowel is an all-pole filter of order 10, which in one piece would need double precision. These are its poles:
// by formant, then by vowel.
const FORMANT_HZ = [
  [792.5948, 348.3253, 266.4536, 443.7725, 318.4749],
  [1156.0631, 2000.9538, 2141.6843, 803.814, 703.2382],
  [2899.3729, 2799.3525, 2948.6441, 2829.8546, 2699.9156],
  [3900.2198, 3900.1487, 3900.4031, 3800.0392, 3800.0144],
  [4949.9728, 4949.982, 4949.9539, 4949.998, 4950.0003],
];
const BANDWIDTH_HZ = [
  [81.2138, 59.7637, 60.0985, 68.8965, 51.7661],
  [88.5767, 100.7733, 89.6538, 81.2488, 58.0616],
  [120.3442, 119.268, 100.3721, 99.7464, 170.2576],
  [129.8403, 150.2284, 119.8562, 130.1256, 179.902],
  [140.0249, 199.9665, 120.0194, 134.9826, 200.0127],
];
const GAINS = [0.3867263, 1.0090562, 1.0255576, 1.018583, 1.0313123];

/** The value for a vowel's number. */
function blend(values: readonly number[], vowel: Signal): Signal {
  const weighted = values.map((value, index) => vowel.subtract(index).abs().subtractFrom(1).max(0).multiply(value));
  return weighted.reduce((sum, term) => sum.add(term));
}

/** Two poles with a gain of 1 at 0 Hz. Keeping the output and its slope, not two outputs, keeps low formants precise. */
function resonator(input: Signal, formant: number, vowel: Signal): Signal {
  const radii = BANDWIDTH_HZ[formant]!.map((bandwidth) => Math.exp((-Math.PI * bandwidth) / sampleRate()));
  const stiffnesses = FORMANT_HZ[formant]!.map(
    (hz, index) => (1 - radii[index]!) ** 2 + 4 * radii[index]! * Math.sin((Math.PI * hz) / sampleRate()) ** 2,
  );
  const retentions = radii.map((radius) => radius * radius);
  const [value, slope] = [memory(), memory()];
  const push = input.subtract(value.output).multiply(blend(stiffnesses, vowel));
  const carried = slope.output.multiply(blend(retentions, vowel));
  slope.feed(carried.add(push));
  return value.feed(value.output.add(carried).add(push));
}

/** Gives a sound the five formants of a vowel. They stand out by up to 40 dB, so keep the input quiet. */
export function vowelFilter<Input extends Operand | Stereo>(
  input: Input,
  { vowel }: VowelFilterOptions,
): SameChannels<Input> {
  const number = clamp(signal(typeof vowel === "string" ? choose("vowel", NUMBERS, vowel) : vowel, "vowel"), 0, 4);
  return eachChannel(input, (channel) =>
    FORMANT_HZ.reduce((sound, _, formant) => resonator(sound, formant, number), channel).multiply(blend(GAINS, number)),
  );
}
