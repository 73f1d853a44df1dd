import type { Recipes } from "./recipe.ts";
import {
  adsr,
  bandpass,
  bend,
  drive,
  fall,
  gain,
  highpass,
  lfo,
  lowpass,
  mix,
  noise,
  partials,
  type Steps,
  sine,
  split,
  square,
  step,
  stereo,
  strike,
  times,
  tremolo,
} from "./steps.ts";

/** A drum's head: a sine that drops by `drop` semitones to its pitch. */
function head(semitones: number, drop: number, dropMs: number, ms: number): Steps {
  return [strike(dropMs), bend("head", drop), sine({ semitones, label: "head" }), times(fall(ms))];
}

/** The beater or the stick. */
function click(hertz: number, level: number): Steps {
  return [noise(level), bandpass(hertz), times(fall(14))];
}

/** The wires under a snare. */
function wires(hertz: number, level: number, ms: number): Steps {
  return [noise(level), highpass(hertz), lowpass(6500), times(strike(ms))];
}

/** Squares at unrelated pitches, multiplied into the dense spectrum of a cymbal. */
function metal(semitones: number, hiss: number): Steps {
  const pair = (a: number, b: number) => [
    square({ semitones: semitones + a }),
    times(square({ semitones: semitones + b, level: 0.3 })),
  ];
  return mix(pair(0, 17.4), pair(6.7, 23.2), pair(10.3, 14.6), noise(hiss));
}

function hat(ms: number, releaseMs: number): Steps {
  return [metal(9, 0.5), highpass(6500, 1.5), bandpass(7300, 2), times(strike(ms, releaseMs))];
}

function tom(semitones: number, ms: number): Steps {
  const overtone = [sine({ semitones: semitones + 8, level: 0.3 }), times(strike(ms / 2))];
  return mix(head(semitones, 8, 300, ms), overtone, click(2500, 0.4));
}

/** All are at home on middle C, and other notes tune them. */
export const DRUMS: Recipes = {
  kick: {
    about: "A round, punchy kick for most styles.",
    tags: "kick",
    trim: -7.7,
    reverb: 0,
    steps: () => [mix(head(-28, 30, 110, 330), click(3000, 0.3)), drive(0.6)],
  },
  "boom-kick": {
    about: "A long, deep drum-machine kick.",
    tags: "kick electronic",
    trim: -8.7,
    reverb: 0,
    steps: () => mix(head(-29, 16, 70, 900), click(1200, 0.15)),
  },
  "hard-kick": {
    about: "A driven kick that cuts through a dense mix.",
    tags: "kick electronic distorted",
    trim: -10.6,
    reverb: 0,
    steps: () => [mix(head(-27, 38, 140, 280), click(4500, 0.5)), drive(0.85), lowpass(6000)],
  },
  "soft-kick": {
    about: "A short, dull thump, as from a felt beater.",
    tags: "kick acoustic soft",
    trim: -4.5,
    steps: () => [mix(head(-25, 14, 80, 200), click(700, 0.5)), lowpass(1500)],
  },
  snare: {
    about: "A full snare with body and wires.",
    tags: "snare acoustic",
    trim: -8.8,
    steps: () =>
      mix(head(-6, 8, 50, 130), [sine({ semitones: 4, level: 0.4 }), times(fall(90))], wires(1200, 0.8, 420)),
  },
  "tight-snare": {
    about: "A high, dry crack.",
    tags: "snare electronic",
    trim: -8.5,
    steps: () => [mix(head(-1, 12, 35, 80), wires(2200, 0.9, 220)), drive(0.65)],
  },
  "big-snare": {
    about: "A low, saturated snare with a long tail.",
    tags: "snare electronic distorted",
    trim: -13.4,
    reverb: 0.5,
    steps: () => [mix(head(-9, 14, 80, 200), wires(600, 0.8, 750)), drive(0.75)],
  },
  rimshot: {
    about: "A stick across the rim.",
    tags: "snare percussion acoustic",
    trim: -10.4,
    busy: true,
    steps: () => [mix(partials([1.75, 0.7], [6.4, 0.6]), noise(0.4)), times(strike(70)), drive(0.75), highpass(300)],
  },
  clap: {
    about: "Three quick slaps and a tail.",
    tags: "clap electronic",
    trim: 1,
    reverb: 0.4,
    steps: () => [
      mix([lfo(65, 1, "trisaw"), times(step("push")), times(adsr(0.5, 45, 0, 45))], [strike(420, 420, 22), gain(0.7)]),
      times(noise()),
      bandpass(1250, 1.8),
      highpass(600),
    ],
  },
  snap: {
    about: "A finger snap.",
    tags: "clap percussion",
    trim: -9.8,
    reverb: 0.4,
    busy: true,
    steps: () => [noise(), split(bandpass(2300, 5), [bandpass(900, 3), gain(0.4)]), times(strike(130))],
  },
  "closed-hat": {
    about: "A crisp tick.",
    tags: "hat cymbal",
    trim: -16.5,
    busy: true,
    steps: () => hat(130, 130),
  },
  "pedal-hat": {
    about: "The softer chick of the foot.",
    tags: "hat cymbal soft",
    trim: -13.6,
    busy: true,
    steps: () => [metal(5, 0.6), highpass(4000), bandpass(6000, 2), times(fall(80, 80, 6))],
  },
  "open-hat": {
    about: "A sizzle that letting go of the key chokes.",
    tags: "hat cymbal",
    trim: -22.4,
    busy: true,
    steps: () => hat(950, 300),
  },
  "low-tom": {
    about: "A floor tom.",
    tags: "tom acoustic",
    trim: -10.2,
    steps: () => tom(-19, 560),
  },
  "mid-tom": {
    about: "A rack tom.",
    tags: "tom acoustic",
    trim: -9.6,
    steps: () => tom(-13, 440),
  },
  "high-tom": {
    about: "A small rack tom.",
    tags: "tom acoustic",
    trim: -8.8,
    steps: () => tom(-7, 340),
  },
  crash: {
    about: "A wide, long crash.",
    tags: "cymbal stereo",
    trim: -25.9,
    reverb: 0.3,
    steps: () => stereo(metal(2, 0.9), highpass(3200), bandpass(6500), times(strike(3200, 3200, 2))),
  },
  ride: {
    about: "A ping over a quiet wash.",
    tags: "cymbal",
    trim: -16.9,
    busy: true,
    steps: () => [
      mix([metal(13, 0.2), highpass(4500), bandpass(6500, 2)], partials([11.9, 0.12], [16.7, 0.1])),
      times(mix(strike(160), [strike(2400), gain(0.4)])),
    ],
  },
  cowbell: {
    about: "Two clanking tones.",
    tags: "percussion electronic",
    trim: -20.5,
    busy: true,
    steps: () => [
      mix(square({ ratio: 2.1 }), square({ ratio: 3.1 })),
      bandpass(900, 2.5),
      times(mix(fall(35), [strike(520), gain(0.5)])),
    ],
  },
  shaker: {
    about: "A soft swish.",
    tags: "percussion soft",
    trim: -18.1,
    busy: true,
    steps: () => [noise(), highpass(5000), bandpass(7000, 2), times(fall(75, 75, 22))],
  },
  tambourine: {
    about: "Bright jingles.",
    tags: "percussion",
    trim: -24,
    busy: true,
    steps: () => [metal(21, 0.5), highpass(5500), bandpass(7200, 6), tremolo(38, 0.4), times(strike(380, 380, 4))],
  },
  conga: {
    about: "An open hand drum. Higher notes make bongos.",
    tags: "percussion acoustic",
    trim: -6.8,
    steps: () => mix(head(-2, 4, 50, 240), [sine({ semitones: 7, level: 0.25 }), times(fall(70))], click(1800, 0.4)),
  },
  woodblock: {
    about: "A hollow knock. Higher notes make claves.",
    tags: "percussion acoustic",
    trim: -7.8,
    busy: true,
    steps: () => mix([partials([3.4, 1], [8.9, 0.2]), times(strike(110))], click(3500, 0.2)),
  },
  triangle: {
    about: "The small steel one.",
    tags: "percussion acoustic",
    trim: -20.2,
    busy: true,
    steps: () => [partials([6.1, 0.3], [16.3, 0.6], [24.8, 0.7], [33.2, 0.5], [39.5, 0.3]), times(strike(1800))],
  },
};
