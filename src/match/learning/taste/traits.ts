import { MelSpectrogram } from "../../../hearing/mel-spectrogram.ts";
import { SAMPLE_RATE } from "../../../song/parameters.ts";

/** Every candidate is heard the same way, so that what is learned on one instrument carries over to the next. */
export const AUDITION = { seconds: 1, heldSeconds: 0.6 } as const;

/** Stored answers hold these in this order: a change of any needs a new version of the stored taste. */
export const TRAITS = [
  { name: "brightness", low: "dark", high: "bright" },
  { name: "length", low: "short", high: "long" },
  { name: "sustain", low: "fading", high: "held" },
  { name: "sheen", low: "muffled", high: "airy" },
  { name: "body", low: "thin", high: "full" },
  { name: "attack", low: "sudden", high: "swelling" },
  { name: "tail", low: "dry", high: "ringing" },
  { name: "noise", low: "pure", high: "noisy" },
  { name: "sweep", low: "closing", high: "opening" },
  { name: "movement", low: "steady", high: "restless" },
] as const;

/** How a note sounds, whatever its level. */
export interface Impression {
  /** Each of `TRAITS`, from 0 to 1. */
  traits: number[];
  /** A coarse spectrogram, in whole decibels below the mean power, by which sounds are recognised. */
  sketch: number[];
}

/** The frames at which the sketch's columns start and end: they are shortest at the attack. */
const SKETCH_EDGES = [0, 3, 8, 18, 34, 52, 64, 87];
const SKETCH_RANGE_DB = 60;
export const SKETCH_SIZE = 140;

const STEP = 512;
const BANDS = 40;
const HELD_FRAMES = 50;
/** Of the loudest band in any frame. */
const FLOOR = 1e-6;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const decibels = (ratio: number): number => 10 * Math.log10(ratio + 1e-12);
const between = (value: number, low: number, high: number): number =>
  Math.min(Math.max((value - low) / (high - low), 0), 1);

/** The mean position, weighted. */
const centre = (weights: readonly number[]): number =>
  sum(weights.map((weight, at) => weight * at)) / (sum(weights) || 1);

/** The mean difference between two sounds, in decibels. */
export function differenceOf({ sketch: a }: Impression, { sketch: b }: Impression): number {
  let total = 0;
  for (let at = 0; at < SKETCH_SIZE; at++) total += Math.abs(a[at]! - b[at]!);
  return total / SKETCH_SIZE;
}

export class TraitMeter {
  readonly #spectrogram = new MelSpectrogram(SAMPLE_RATE, {
    size: 1024,
    step: STEP,
    bands: BANDS,
    highHz: 16_000,
    scale: "htk",
  });

  /** Takes mono sound at 44.1 kHz that was played as `AUDITION` says. */
  measure(sound: Float32Array): Impression {
    const { shape, data } = this.#spectrogram.analyze(sound);
    const count = shape[1]!;
    const { edgesHz } = this.#spectrogram;
    const frames: number[][] = [];
    for (let frame = 0; frame < count; frame++) {
      const bands: number[] = [];
      for (let band = 0; band < BANDS; band++)
        bands.push(data[band * count + frame]! * (edgesHz[band + 2]! - edgesHz[band]!));
      frames.push(bands);
    }
    const powers = frames.map(sum);
    const peak = Math.max(...powers, 1e-30);
    const spectrumOf = (part: number[][]): number[] =>
      frames[0]!.map((_, band) => sum(part.map((frame) => frame[band]!)));
    const brightnessOf = (part: number[][]): number => Math.log2(1 + centre(spectrumOf(part).map(Math.sqrt)));
    const levelOf = (from: number, to: number): number => decibels(sum(powers.slice(from, to)) / (to - from) / peak);
    const spectrum = spectrumOf(frames);
    const total = sum(spectrum) || 1;
    const middle = Math.ceil(centre(powers));
    const traits = [
      between(brightnessOf(frames), 1, 5),
      between(Math.log2(0.5 + centre(powers)), 0.5, 5.5),
      between(-Math.sqrt(-levelOf(HELD_FRAMES - 12, HELD_FRAMES) + 1e-6), -8, 0),
      between(decibels(sum(spectrum.slice(BANDS / 2)) / total), -60, 0),
      between(decibels(sum(spectrum.slice(0, 6)) / total), -30, 0),
      between(Math.log2(1 + powers.findIndex((power) => power >= peak / 2)), 0, 6),
      between(levelOf(HELD_FRAMES + 10, HELD_FRAMES + 34), -60, 0),
      between(sum(spectrum.map((power) => decibels((BANDS * power) / total + FLOOR))) / BANDS, -55, 0),
      between(brightnessOf(frames.slice(middle)) - brightnessOf(frames.slice(0, middle + 1)), -1.5, 1.5),
      between(restlessness(frames, powers, peak), 0, 5),
    ].map((trait) => Math.round(1000 * (trait || 0)) / 1000);
    const sketch = SKETCH_EDGES.slice(1).flatMap((end, column) => {
      const start = SKETCH_EDGES[column]!;
      const bands = spectrumOf(frames.slice(start, end));
      const pairs = bands.flatMap((power, band) => (band % 2 ? [power + bands[band - 1]!] : []));
      return pairs.map(
        (power) => 0 - Math.round(Math.max(decibels((power * count) / (end - start) / total), -SKETCH_RANGE_DB)),
      );
    });
    return { traits, sketch };
  }
}

/** By how many decibels the spectrum's shape changes from frame to frame, where there is sound. */
function restlessness(frames: readonly number[][], powers: readonly number[], peak: number): number {
  const shapes = frames.map((bands, at) => bands.map((power) => decibels(power / (powers[at]! + FLOOR * peak) + 1e-4)));
  const changes = shapes
    .slice(3)
    .map((bands, at) => sum(bands.map((level, band) => Math.abs(level - shapes[at + 2]![band]!))));
  const weights = powers.slice(3);
  return sum(changes.map((change, at) => change * weights[at]!)) / BANDS / (sum(weights) || 1);
}
