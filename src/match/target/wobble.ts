import { PitchTracker } from "../../hearing/pitch.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { energyOf } from "../distance.ts";
import type { Wobble } from "../variation/guide.ts";
import { centsBetween, withinOctave } from "./steady-pitch.ts";

const STEP = 441;
const [SLOWEST_HZ, FASTEST_HZ, RESOLUTION_HZ] = [2.5, 12, 0.02];
/** What is slower than this many steps to each side is the note's own course. */
const TREND_STEPS = 25;
/** The share of the variance that one sine has to explain. */
const REGULAR = 0.4;

/** The sine in a series of one value per step, if there is a clear one. NaN stands for a missing value. */
function findWobble(series: readonly number[], leastDepth: number): Wobble | undefined {
  const points = series.flatMap((value, at) => {
    const reach = Math.min(TREND_STEPS, at, series.length - 1 - at);
    const around = series.slice(at - reach, at + reach + 1).filter(Number.isFinite);
    const rest = value - around.reduce((sum, each) => sum + each, 0) / around.length;
    return Number.isFinite(rest) && reach >= TREND_STEPS / 2 ? { seconds: (at * STEP) / SAMPLE_RATE, rest } : [];
  });
  if (points.length < 2 * TREND_STEPS) return undefined;
  const mean = (of: (point: (typeof points)[number]) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  let best: Wobble = { hertz: 0, depth: 0, phase: 0 };
  for (let hertz = SLOWEST_HZ; hertz <= FASTEST_HZ; hertz += RESOLUTION_HZ) {
    const along = (wave: (angle: number) => number): number =>
      2 * mean(({ seconds, rest }) => rest * wave(2 * Math.PI * hertz * seconds));
    const [sine, cosine] = [along(Math.sin), along(Math.cos)];
    const depth = Math.hypot(sine, cosine);
    if (depth > best.depth) best = { hertz, depth, phase: (Math.atan2(cosine, sine) / (2 * Math.PI) + 1) % 1 };
  }
  return best.depth > leastDepth && best.depth ** 2 / 2 > REGULAR * mean(({ rest }) => rest ** 2) ? best : undefined;
}

/** Its depth is in cents. */
export function findVibrato(samples: Float32Array, pitch: number): Wobble | undefined {
  const tracker = new PitchTracker(SAMPLE_RATE, { lowHz: Math.min(pitch / 1.5, 100), step: STEP });
  const cents = tracker.analyze(samples).map(({ hertz }) => withinOctave(centsBetween(pitch, hertz)));
  return findWobble(
    cents.map((each) => (Math.abs(each) < 100 ? each : Number.NaN)),
    2,
  );
}

/** The natural logarithm of the amplitude around each step. */
function logLevels(samples: Float32Array): number[] {
  const energies = Array.from({ length: Math.floor(samples.length / STEP) }, (_, at) =>
    energyOf(samples.subarray(Math.max(at - 2, 0) * STEP, (at + 2) * STEP)),
  );
  const least = 1e-4 * Math.max(...energies);
  return energies.map((energy) => (energy > least ? Math.log(energy) / 2 : Number.NaN));
}

/** Its depth is a share of the level. */
export function findTremolo(samples: Float32Array): Wobble | undefined {
  return findWobble(logLevels(samples), 0.03);
}

/** A swing of brightness, as from a moving filter. Its depth is a share of the mean frequency. */
export function findWah(samples: Float32Array): Wobble | undefined {
  const levels = logLevels(samples);
  const slopes = logLevels(samples.map((sample, at) => sample - (samples[at - 1] ?? 0)));
  return findWobble(
    slopes.map((slope, at) => slope - levels[at]!),
    0.1,
  );
}
