import { Dft, hann } from "../../hearing/dft/dft.ts";
import { interpolatePeak } from "../../hearing/pitch.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { decibels, highest, quantile } from "./levels.ts";

/** A sine that is part of a sound. */
export interface Overtone {
  hertz: number;
  /** At its loudest. */
  amplitude: number;
  /** How long it takes, or would take, to fall by 40 dB. */
  fallSeconds: number;
}

const MOST_PARTIALS = 48;
const PROMINENCE_DB = 8;
const RANGE_DB = 60;
const LONGEST_FALL_SECONDS = 60;

/** Fits a line to levels from their peak on, until they have fallen by 40 dB. */
export function fallSeconds(levels: readonly number[], stepSeconds: number): number {
  const peak = highest(levels);
  const fall = levels.slice(levels.indexOf(peak), levels.findLastIndex((level) => level > peak - 40) + 2);
  const middle = (fall.length - 1) / 2;
  const moment = fall.reduce((sum, level, at) => sum + (at - middle) * Math.max(level - peak, -50), 0);
  const slope = moment / fall.reduce((sum, _, at) => sum + (at - middle) ** 2, 0);
  return slope < 0 ? Math.min((-40 / slope) * stepSeconds, LONGEST_FALL_SECONDS) : LONGEST_FALL_SECONDS;
}

function powerFrames(samples: Float32Array, size: number, step: number): Float64Array[] {
  const dft = new Dft(size, { window: hann(size).map((weight) => (4 * weight) / size) });
  return Array.from({ length: Math.ceil(samples.length / step) }, (_, frame) =>
    dft.power(samples, frame * step - size / 4),
  );
}

function peaksOf(levels: number[], binHz: number): { hertz: number; level: number }[] {
  const reach = Math.max(Math.round(120 / binHz), 12);
  const least = highest(levels) - RANGE_DB;
  return levels.flatMap((level, bin) => {
    if (bin < 2 || !(level > least && level > levels[bin + 1]!)) return [];
    if (level < highest(levels.slice(Math.max(bin - 3, 0), bin + 4))) return [];
    if (level < quantile(levels.slice(Math.max(bin - reach, 0), bin + reach), 0.4) + PROMINENCE_DB) return [];
    return { hertz: (bin + interpolatePeak(levels[bin - 1]!, level, levels[bin + 1]!)[0]) * binHz, level };
  });
}

/** The most prominent sines, strongest first, and the share of the audible spectrum that lies away from all sines. */
export function findPartials(samples: Float32Array): { partials: Overtone[]; noisiness: number } {
  const size = Math.min(Math.max(2 ** Math.floor(Math.log2(samples.length / 2)), 1024), 16_384);
  const binHz = SAMPLE_RATE / size;
  const frames = powerFrames(samples, size, size / 4);
  const spectrum = [...frames[0]!].map((_, bin) =>
    decibels(Math.sqrt(frames.reduce((sum, frame) => sum + frame[bin]!, 0))),
  );
  const peaks = peaksOf(spectrum, binHz).filter(({ hertz }) => hertz > 18 && hertz < 16_000);

  const shortSize = Math.min(size, 4096);
  const tracks = powerFrames(samples, shortSize, shortSize / 4);
  const partials = peaks
    .toSorted((a, b) => b.level - a.level)
    .slice(0, MOST_PARTIALS)
    .map(({ hertz }) => {
      const levels = tracks.map((frame) => decibels(Math.sqrt(frame[Math.round((hertz * shortSize) / SAMPLE_RATE)]!)));
      return {
        hertz,
        amplitude: 10 ** (highest(levels) / 20),
        fallSeconds: fallSeconds(levels, shortSize / 4 / SAMPLE_RATE),
      };
    });

  const tonal = new Set(
    peaks.flatMap(({ hertz }) => [-2, -1, 0, 1, 2].map((side) => Math.round(hertz / binHz) + side)),
  );
  const power = (bins: number[]): number => bins.reduce((sum, level) => sum + 10 ** (level / 10), 0);
  return { partials, noisiness: power(spectrum.filter((_, bin) => !tonal.has(bin))) / power(spectrum) };
}
