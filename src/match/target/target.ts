import { PitchTracker } from "../../hearing/pitch.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { hertzToNote, ROW_FRAMES } from "../note.ts";
import type { Wobble } from "../variation/guide.ts";
import { BLOCK_FRAMES, highest, levelsOf } from "./levels.ts";
import { fallSeconds, findPartials, type Overtone } from "./partials.ts";
import { steadyPitch } from "./steady-pitch.ts";
import { findTremolo, findVibrato, findWah } from "./wobble.ts";

/** The sound to match, and what analysis says of it. */
export interface Target {
  /** Mono, at 44.1 kHz. */
  samples: Float32Array;
  /** In hertz, if it keeps one. */
  pitch: number | undefined;
  /** The pitch, or else the strongest partial. */
  hertz: number;
  /** The key to play it on. */
  note: number;
  attackSeconds: number;
  /** How long it takes, or would take, to fall by 40 dB while held. */
  fallSeconds: number;
  /** Where a level that was holding up gives way, as it does when a key is let go. */
  release: { row: number; seconds: number } | undefined;
  /** Strongest first. */
  partials: Overtone[];
  /** The share of its energy that is in no partial. */
  noisiness: number;
  vibrato: Wobble | undefined;
  tremolo: Wobble | undefined;
  wah: Wobble | undefined;
}

const MIDDLE_C_HZ = 261.63;
/** A sound that falls by 40 dB sooner than this is a hit. */
export const STRUCK_SECONDS = 1.5;
const BLOCK_SECONDS = BLOCK_FRAMES / SAMPLE_RATE;
const KNEE_DB = 15;

/** The block where the level stands highest over the straight line from its peak to its end, if that is far. */
function findKnee(levels: number[]): number | undefined {
  const peak = highest(levels);
  const first = levels.findIndex((level) => level > peak - 3);
  const last = Math.min(levels.findLastIndex((level) => level > peak - 50) + 1, levels.length - 1);
  const drop = peak - Math.max(levels[last]!, peak - 50);
  const heights = levels.slice(first, last).map((level, at) => level - peak + (drop * at) / (last - first));
  return highest(heights) > KNEE_DB ? first + heights.indexOf(highest(heights)) : undefined;
}

function releaseAt(knee: number, levels: number[]): Target["release"] {
  // A straight fade is at half its level halfway, and levels lag by 30 ms.
  const blocksToFall = (by: number): number =>
    levels.slice(knee).findLastIndex((level) => level > levels[knee]! - by) + 1;
  const seconds = 2 * Math.max(blocksToFall(30) - blocksToFall(6), 1) * BLOCK_SECONDS;
  const time = (knee + blocksToFall(30) - 6) * BLOCK_SECONDS - seconds;
  return { row: Math.max(Math.round((time * SAMPLE_RATE) / ROW_FRAMES), 1), seconds };
}

export function describeTarget(samples: Float32Array): Target {
  const { partials, noisiness } = findPartials(samples);
  const pitch = steadyPitch(new PitchTracker(SAMPLE_RATE, { lowHz: 25, highHz: 6500 }), samples);
  const hertz = pitch ?? partials[0]?.hertz ?? MIDDLE_C_HZ;
  const levels = levelsOf(samples);
  const peak = highest(levels);
  const knee = findKnee(levels);
  const fall = fallSeconds(levels.slice(0, knee && knee + 1), BLOCK_SECONDS);
  const strong = partials.filter(({ amplitude }) => amplitude > partials[0]!.amplitude / 8);
  // A bell is named after a low partial, where a drum is at home on middle C.
  const rings = noisiness < 0.2 && fall > STRUCK_SECONDS && strong.length > 0;
  const keyHertz = pitch ?? (rings ? Math.min(...strong.map((partial) => partial.hertz)) : MIDDLE_C_HZ);
  return {
    samples,
    pitch,
    hertz,
    note: Math.min(Math.max(Math.round(hertzToNote(keyHertz)), 12), 127),
    attackSeconds: Math.max(1.4 * levels.findIndex((level) => level > peak - 3) * BLOCK_SECONDS, 0.001),
    fallSeconds: fall,
    release: knee === undefined ? undefined : releaseAt(knee, levels),
    partials,
    noisiness,
    vibrato: pitch === undefined ? undefined : findVibrato(samples, pitch),
    tremolo: findTremolo(samples),
    wah: findWah(samples),
  };
}
