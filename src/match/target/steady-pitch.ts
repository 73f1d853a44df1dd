import type { PitchTracker } from "../../hearing/pitch.ts";
import { energyOf } from "../distance.ts";
import { quantile } from "./levels.ts";

/** Enough for a vibrato to average out. */
const FRAMES = 64;
const CLEAR = 0.82;
/** As wide as a vibrato. */
const STEADY_CENTS = 45;
/** Frames with less of the loudest one's energy are left out. */
const QUIET = 1e-3;

export const centsBetween = (from: number, to: number): number => 1200 * Math.log2(to / from);

/** An interval less its whole octaves, from −600 to 600. */
export const withinOctave = (cents: number): number => cents - 1200 * Math.round(cents / 1200);

/** The pitch that most of a sound has, and the share of the sound that has it. */
export function mainPitch(tracker: PitchTracker, samples: Float32Array): { hertz: number; share: number } | undefined {
  const { size } = tracker.framing;
  const starts = Array.from({ length: FRAMES }, (_, at) =>
    Math.round(Math.max(samples.length - size, 0) * (at / FRAMES) ** 1.5),
  );
  const energies = starts.map((start) => energyOf(samples.subarray(start, start + size)));
  const loud = starts.filter((_, at) => energies[at]! > QUIET * Math.max(...energies));
  const pitches = loud.flatMap((start) => tracker.analyzeRun({ samples, start, count: 1 }));
  const clear = pitches.filter(({ hertz, clarity }) => hertz > 0 && clarity >= CLEAR).map(({ hertz }) => hertz);
  if (clear.length === 0) return undefined;
  const middle = quantile(clear, 0.5);
  // A frame that is heard an octave off still tells the tuning.
  const near = clear
    .map((hertz) => withinOctave(centsBetween(middle, hertz)))
    .filter((cents) => Math.abs(cents) < STEADY_CENTS);
  const inner = near.filter((cents) => cents >= quantile(near, 0.15) && cents <= quantile(near, 0.85));
  const offset = inner.reduce((sum, cents) => sum + cents) / inner.length;
  return { hertz: middle * 2 ** (offset / 1200), share: near.length / loud.length };
}

/** The pitch of a sound that keeps one. */
export function steadyPitch(tracker: PitchTracker, samples: Float32Array): number | undefined {
  const pitch = mainPitch(tracker, samples);
  return pitch && pitch.share >= 0.7 ? pitch.hertz : undefined;
}
