import { noteToHertz } from "../note.ts";
import type { Random } from "../random.ts";
import type { Contour } from "./parts.ts";

/** Something to add. Its level is an amplitude at the instrument's output. */
export interface Addition extends Contour {
  hertz: number;
  level: number;
}

/** A sine that starts with the note, at `phase` of a cycle. */
export interface Wobble {
  hertz: number;
  depth: number;
  phase: number;
}

/** Tells the moves where a change is most likely to do good. */
export interface Guide {
  /** The pitch of the key that is played. */
  keyHertz: number;
  /** The pitch that the instrument should sound on that key, if it should have one. */
  pitch: number | undefined;
  /** The length of the sound. */
  seconds: number;
  /** With its depth in cents. */
  vibrato: Wobble | undefined;
  /** With its depth as a share of the level. */
  tremolo: Wobble | undefined;
  partial(): Addition;
  /** Its level is that of white noise before a filter. */
  noise(): Addition;
  /** A band to raise or lower. */
  colour(): { hertz: number; decibels: number };
}

/** A guide with no recording to aim at. */
export function blindGuide(random: Random, note: number): Guide {
  const keyHertz = noteToHertz(note);
  const addition = (hertz: number, longest: number): Addition => ({
    hertz,
    level: random.scale(0.08, 0.5),
    attackSeconds: random.scale(0.001, 0.02),
    fallSeconds: random.scale(0.05, longest),
    releaseSeconds: 0.2,
  });
  return {
    keyHertz,
    pitch: keyHertz,
    seconds: 1,
    vibrato: { hertz: random.between(4, 7), depth: random.scale(5, 40), phase: 0 },
    tremolo: { hertz: random.scale(3, 9), depth: random.scale(0.1, 0.5), phase: 0 },
    partial: () =>
      addition(keyHertz * (random.chance(0.8) ? Math.round(random.scale(1.5, 9)) : random.scale(2, 12)), 3),
    noise: () => addition(random.scale(500, 8000), 0.5),
    colour: () => ({ hertz: random.scale(150, 6000), decibels: random.between(-12, 12) }),
  };
}
