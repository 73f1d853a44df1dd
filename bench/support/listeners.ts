import { AUDITION, type Evolution, renderNote, soundDistance, varyInstrument } from "timbrel/match";
import { Random } from "timbrel/neural";
import type { Instrument } from "timbrel/song";

/** Higher is better liked. The listeners measure sounds in their own ways, not by the learner's traits. */
type Liking = (sound: Float32Array) => number;

export interface Listener {
  name: string;
  likes(sound: Float32Array): boolean;
}

export const LISTENERS = ["bright and short", "dark and sustained", "near a hidden recording"];

const LIKED_SHARE = 0.18;
const CARELESS_SHARE = 0.1;

/** Grows with the mean frequency: how steep the wave is for its height. */
function sharpness(sound: Float32Array): number {
  let [steps, heights] = [0, 0];
  for (let at = 1; at < sound.length; at++) {
    steps += (sound[at]! - sound[at - 1]!) ** 2;
    heights += sound[at]! ** 2;
  }
  return steps / heights;
}

/** The sample by which nine tenths of the energy has passed. */
function duration(sound: Float32Array): number {
  let left = 0.9 * sound.reduce((sum, sample) => sum + sample * sample, 0);
  return sound.findIndex((sample) => {
    left -= sample * sample;
    return left <= 0;
  });
}

/** Plain variations, as Evolve would offer them with no taste. Those that are silent or blow up are left out. */
export function randomSounds(instrument: Instrument, note: number, count: number, seed: number): Float32Array[] {
  const sounds: Float32Array[] = [];
  for (let attempt = 0; sounds.length < count; attempt++) {
    try {
      const sound = renderNote(varyInstrument(instrument, { seed: 1e6 * seed + attempt, note }), { ...AUDITION, note });
      if (sound.some((sample) => Math.abs(sample) > 0.001)) sounds.push(sound);
    } catch {}
  }
  return sounds;
}

/** Those of `LISTENERS` that are named. Each likes a fixed share of the `usual` sounds. */
export function listenersFor(names: string[], usual: Float32Array[], hidden: Float32Array): Listener[] {
  const rankBy = (measure: Liking): Liking => {
    const known = usual.map(measure);
    return (sound) => {
      const value = measure(sound);
      return known.filter((other) => other < value).length / known.length;
    };
  };
  const [bright, long] = [rankBy(sharpness), rankBy(duration)];
  const likings: Liking[] = [
    (sound) => Math.min(bright(sound), 1 - long(sound)),
    (sound) => Math.min(1 - bright(sound), long(sound)),
    (sound) => -soundDistance(hidden, sound),
  ];
  return names.map((name) => {
    const liking = likings[LISTENERS.indexOf(name)]!;
    const least = usual.map(liking).sort((a, b) => b - a)[Math.round(LIKED_SHARE * usual.length) - 1]!;
    return { name, likes: (sound) => liking(sound) >= least };
  });
}

/** One answer in ten is the toss of a coin. */
export function answerOf(listener: Listener, sound: Float32Array, random: Random): boolean {
  return random.next() < CARELESS_SHARE ? random.next() < 0.5 : listener.likes(sound);
}

/** The share of `sounds` that it keeps, with the careless answers at their expected value. */
export function keepRate(listener: Listener, sounds: Float32Array[]): number {
  return ((1 - CARELESS_SHARE) * sounds.filter(listener.likes).length) / sounds.length + CARELESS_SHARE / 2;
}

/** The share of offers 21 to 60 that the listener keeps. */
export function evolveWith(listener: Listener, evolution: Evolution, seed: number): number {
  const random = new Random(seed, 2);
  let kept = 0;
  for (let offer = 1; offer <= 60; offer++) {
    const keeps = answerOf(listener, evolution.next().sound, random);
    evolution.answer(keeps);
    if (offer > 20 && keeps) kept++;
  }
  return kept / 40;
}
