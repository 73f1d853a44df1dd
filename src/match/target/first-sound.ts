import { OnsetDetector } from "../../hearing/onsets.ts";
import { PitchTracker } from "../../hearing/pitch.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { BLOCK_FRAMES, decibels, highest, levelsOf, quantile } from "./levels.ts";
import { centsBetween, steadyPitch, withinOctave } from "./steady-pitch.ts";

/** In frames. */
export interface Extent {
  start: number;
  end: number;
  /** Whether another sound follows, which may have cut this one short. */
  isFollowed: boolean;
}

/** In decibels below the peak. */
const [CERTAIN, INAUDIBLE] = [24, 66];
/** The bursts of a clap or a flam, and the strings of a strum, are one sound. */
const SHORTEST_FRAMES = 0.1 * SAMPLE_RATE;
const NEW_SOUND_RISE_DB = 8;
const NEW_NOTE_CENTS = 70;

/** Walks back from where there certainly is a sound, to where it leaves the background. */
function findStart(samples: Float32Array, levels: number[]): number {
  const peak = highest(levels);
  let block = levels.findIndex((level) => level > peak - CERTAIN);
  const lead = levels.slice(0, block);
  // A background stays level, where a slow attack keeps rising.
  const hasBackground = lead.length >= 10 && quantile(lead, 0.5) - quantile(lead, 0.15) < 3;
  const threshold = Math.max(peak - INAUDIBLE, hasBackground ? quantile(lead, 0.5) + 4 : -Infinity);
  while (block > 0 && levels[block - 1]! > threshold) block--;
  if (block === 0) return 0;
  return (
    block * BLOCK_FRAMES +
    Math.max(
      samples.subarray(block * BLOCK_FRAMES).findIndex((sample) => decibels(Math.abs(sample)) > threshold) - 1,
      0,
    )
  );
}

/** Where the next sound starts: at an onset that raises the level or changes the note. */
function findNext(samples: Float32Array, levels: number[]): number | undefined {
  const peak = highest(levels);
  const tracker = new PitchTracker(SAMPLE_RATE);
  const pitchOf = (from: number, to: number) => steadyPitch(tracker, samples.subarray(Math.max(from, 0), to));
  for (const { seconds } of new OnsetDetector(SAMPLE_RATE).analyze(samples)) {
    const frame = Math.round(seconds * SAMPLE_RATE);
    const block = Math.floor(frame / BLOCK_FRAMES);
    const after = highest(levels.slice(block, block + 12));
    if (frame < SHORTEST_FRAMES || after < peak - CERTAIN) continue;
    // An onset is found a little after it begins.
    const end = frame - 2 * BLOCK_FRAMES;
    const hasPeaked = highest(levels.slice(0, block - 3)) > after - CERTAIN;
    if (hasPeaked && after - levels[block - 3]! > NEW_SOUND_RISE_DB) return end;
    const [was, is] = [pitchOf(end - 2 * SHORTEST_FRAMES, end), pitchOf(frame, frame + 1.5 * SHORTEST_FRAMES)];
    if (was && is && Math.abs(withinOctave(centsBetween(was, is))) > NEW_NOTE_CENTS) return end;
  }
  return undefined;
}

/** Of mono samples at 44.1 kHz. */
export function findFirstSound(samples: Float32Array, mostFrames: number = Infinity): Extent {
  const start = findStart(samples, levelsOf(samples));
  const rest = samples.subarray(start, start + mostFrames);
  const next = findNext(rest, levelsOf(rest));
  const levels = levelsOf(rest.subarray(0, next));
  const peak = highest(levels);
  const audible = (levels.findLastIndex((level) => level > peak - INAUDIBLE) + 1) * BLOCK_FRAMES;
  // Some of the silence is kept, so that the match has to fall silent too.
  const length = Math.min(Math.round(1.15 * audible), next ?? rest.length);
  return { start, end: start + length, isFollowed: next !== undefined };
}
