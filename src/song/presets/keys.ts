import type { Recipes } from "./recipe.ts";
import {
  adsr,
  drive,
  fall,
  followKeys,
  highpass,
  lowpass,
  mix,
  modulate,
  noise,
  open,
  partials,
  pulse,
  type Steps,
  saw,
  sine,
  slope,
  step,
  stereo,
  strike,
  string,
  times,
  to,
  tremolo,
  triangle,
  vibrato,
} from "./steps.ts";

/** A sine at `ratio` that dies away sooner than the note. */
function overtone(ratio: number, level: number, ms: number): Steps {
  return [sine({ ratio, level }), times(strike(ms))];
}

/** A sine whose phase is moved by another at `ratio`, less and less over `ms`. */
function struckFm(ratio: number, index: number, ms: number): Steps {
  return [overtone(ratio, 1, ms), modulate("carrier", index), sine({ label: "carrier" })];
}

/** A string plucked by a short, filtered burst of its own pitch, so that each note is as loud as the last. */
function plucked(hertz: number, feedback: number, damp: number, releaseMs: number): Steps {
  const pick = [mix(saw({ phase: 0.5 }), noise(0.25)), times(fall(16)), lowpass(hertz)];
  return [pick, string(feedback, damp), times(adsr(0.5, 1, 1, releaseMs))];
}

export const KEYS: Recipes = {
  piano: {
    about: "Two strings to a note, bright at first and then mellow.",
    tags: "acoustic stereo",
    trim: -25.4,
    steps: () => [
      strike(2600, 600),
      open("tone", 0.3),
      followKeys("tone"),
      stereo(
        mix(
          slope(0.93, { cents: 1 }),
          slope(0.9, { cents: -2, level: 0.35 }),
          sine({ ratio: 2, level: 0.25, phase: 0.5 }),
        ),
        lowpass(760, 1, "tone"),
      ),
      [mix(strike(500, 300, 2), fall(5000, 320, 2)), step("push"), stereo(step("mulp"))],
    ],
  },
  "electric-piano": {
    about: "A mellow tine with a bell in its attack.",
    tags: "fm soft",
    trim: -13.1,
    steps: () => [
      mix(struckFm(1, 1.7, 3500), overtone(14, 0.1, 260)),
      highpass(30),
      tremolo(4.5, 0.12),
      times(fall(4500, 220, 2)),
    ],
  },
  "reed-piano": {
    about: "An electric piano that barks.",
    tags: "electric",
    trim: -15.7,
    steps: () => [
      mix(sine({ level: 0.7 }), overtone(2, 0.45, 2600), overtone(5, 0.15, 600)),
      times(fall(3500, 140, 2)),
      drive(0.72),
      highpass(60),
      tremolo(5.5, 0.2),
    ],
  },
  clavinet: {
    about: "A thin, funky snap.",
    tags: "electric bright",
    trim: -16,
    note: 65,
    steps: () => [
      strike(500),
      open("tone", 0.35),
      pulse(0.13),
      lowpass(1400, 2.5, "tone"),
      highpass(200),
      times(fall(2200, 45)),
    ],
  },
  harpsichord: {
    about: "Two bright ranks, an octave apart.",
    tags: "acoustic bright",
    trim: -12.2,
    steps: () => [
      strike(2000),
      open("tone", 0.3),
      mix(pulse(0.1, { level: 0.7 }), saw({ ratio: 2, cents: 3, level: 0.5 })),
      lowpass(3000, 1, "tone"),
      highpass(240),
      times(strike(4200, 350)),
    ],
  },
};

export const ORGANS: Recipes = {
  "drawbar-organ": {
    about: "Five drawbars, percussion and a slow rotor.",
    tags: "electric",
    trim: -19.9,
    steps: () => [
      mix(partials([1, 1], [2, 0.7], [3, 0.6], [4, 0.3], [8, 0.12]), overtone(3, 0.6, 500)),
      tremolo(6.2, 0.1),
      times(adsr(3, 1, 1, 30)),
    ],
  },
  "rock-organ": {
    about: "Driven drawbars through a fast rotor.",
    tags: "electric distorted stereo",
    trim: -21.6,
    steps: () => [
      vibrato("a b", 6.7, 12, 1),
      stereo(
        mix(
          sine({ cents: 4, level: 0.35, label: "a" }),
          sine({ ratio: 2, cents: -5, level: 0.3, label: "b" }),
          sine({ ratio: 3, level: 0.25 }),
        ),
        drive(0.82),
        lowpass(4500),
        times(adsr(3, 1, 1, 40)),
      ),
    ],
  },
  "church-organ": {
    about: "Ranks of pipes over four octaves.",
    tags: "acoustic stereo",
    trim: -24.1,
    reverb: 0.6,
    steps: () =>
      stereo(
        mix(
          slope(0.75, { cents: 2 }),
          slope(0.8, { ratio: 2, cents: -3, level: 0.7 }),
          triangle({ ratio: 4, cents: 4, level: 0.5 }),
          sine({ ratio: 6, level: 0.2 }),
          sine({ ratio: 8, cents: -4, level: 0.25 }),
        ),
        times(adsr(50, 1, 1, 320)),
      ),
  },
  accordion: {
    about: "Two reeds that beat. Also a harmonica.",
    tags: "acoustic reed",
    trim: -22,
    steps: () => [
      mix(pulse(0.28, { cents: 6 }), saw({ cents: -7 })),
      highpass(200),
      lowpass(3600, 1.4),
      times(adsr(35, 1, 1, 70)),
    ],
  },
};

export const BELLS: Recipes = {
  bell: {
    about: "A clangorous bell that rings for seconds.",
    tags: "fm metal",
    trim: -16.2,
    steps: () => [struckFm(3.5, 2, 6000), times(strike(6000, 4000))],
  },
  glockenspiel: {
    about: "Small steel bars.",
    tags: "mallet metal bright",
    trim: -14.8,
    note: 93,
    steps: () => [mix(sine(), overtone(2.76, 0.35, 900), overtone(5.4, 0.25, 350)), times(strike(2600))],
  },
  vibraphone: {
    about: "Soft metal bars with the motor on.",
    tags: "mallet metal soft",
    trim: -15.7,
    steps: () => [
      mix(sine(), overtone(4, 0.35, 1300), overtone(10, 0.1, 250)),
      tremolo(4.8, 0.25),
      times(fall(3600, 700, 2)),
    ],
  },
  marimba: {
    about: "Wooden bars. Higher up, a xylophone.",
    tags: "mallet wood",
    trim: -10.7,
    steps: () => [mix(sine(), overtone(4, 0.5, 230), overtone(9.9, 0.2, 70)), times(strike(1000, 1000, 1.5))],
  },
  "music-box": {
    about: "A tiny plucked comb.",
    tags: "metal bright",
    trim: -13.7,
    note: 91,
    steps: () => [mix(sine(), overtone(2, 0.12, 1200), overtone(6.27, 0.3, 280)), times(strike(2200))],
  },
  "steel-drum": {
    about: "A pan whose overtones bloom after the strike.",
    tags: "mallet metal world",
    trim: -14.2,
    steps: () => [
      mix(struckFm(2, 1, 400), [partials([2.006, 0.7], [3.01, 0.25]), times(fall(800, 800, 35))]),
      times(strike(1600, 1600, 3)),
    ],
  },
};

export const PLUCKS: Recipes = {
  "nylon-guitar": {
    about: "A soft plucked string.",
    tags: "guitar acoustic soft",
    trim: -11.7,
    note: 64,
    steps: () => [plucked(1500, 0.99, 0.4, 200), lowpass(3500)],
  },
  "steel-guitar": {
    about: "A bright, ringing string.",
    tags: "guitar acoustic bright",
    trim: -12,
    note: 64,
    steps: () => plucked(5000, 0.992, 0.15, 200),
  },
  "muted-guitar": {
    about: "A string damped by the palm.",
    tags: "guitar electric",
    trim: -5.7,
    note: 60,
    steps: () => [plucked(1800, 0.88, 0.4, 60), drive(0.7)],
  },
  harp: {
    about: "A round string that rings on.",
    tags: "acoustic soft",
    trim: -12.7,
    steps: () => [
      strike(700),
      open("tone", 0.25),
      followKeys("tone"),
      slope(0.8),
      lowpass(650, 1, "tone"),
      times(strike(3400, 2600, 2)),
    ],
  },
  koto: {
    about: "A twang that bends into tune. Also a banjo.",
    tags: "acoustic world bright",
    trim: -12.3,
    steps: () => [
      fall(60),
      to("carrier", "detune", 0.25),
      sine({ ratio: 3 }),
      times(strike(900)),
      modulate("carrier", 1.8),
      slope(0.7, { label: "carrier" }),
      highpass(120),
      times(strike(1700, 900)),
    ],
  },
  kalimba: {
    about: "A thumb piano.",
    tags: "acoustic world soft",
    trim: -11.9,
    note: 79,
    steps: () => [
      mix(sine({ shape: 0.55 }), overtone(5.9, 0.35, 110), [noise(0.2), lowpass(900), times(fall(20))]),
      times(strike(1300)),
    ],
  },
  "synth-pluck": {
    about: "A wide, snappy saw for arpeggios.",
    tags: "electronic analog stereo",
    trim: -13.5,
    steps: () => [
      strike(420),
      open("tone", 0.6),
      stereo(saw({ cents: 9, copies: 3 }), lowpass(450, 1.6, "tone"), times(fall(750, 320))),
    ],
  },
};
