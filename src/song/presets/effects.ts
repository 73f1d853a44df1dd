import type { Recipes } from "./recipe.ts";
import {
  adsr,
  bandpass,
  bend,
  compress,
  crush,
  delay,
  downsample,
  drive,
  fall,
  gain,
  highpass,
  lfo,
  lowpass,
  mix,
  noise,
  open,
  pulse,
  type Steps,
  saw,
  sine,
  slope,
  square,
  step,
  stereo,
  strike,
  times,
} from "./steps.ts";

function bus(channel: 0 | 2): Steps {
  return step("in", { channel });
}

/** The dry signal, and a reverb of what instruments gave to aux 1. `size` stretches its eight lines a side. */
function reverb(size: number, feedback: number, damp: number, wet: number): Steps {
  const right = [1039, 1153, 1249, 1361, 1459, 1571, 1667, 1783];
  const left = [1069, 1129, 1283, 1327, 1493, 1549, 1699, 1753];
  // Odd lengths keep the lines from sharing factors that stretching gave them.
  const lines = [...right, ...left].map((length) => Math.round(length * size) | 1);
  return mix([bus(2), highpass(160), delay("fixed", lines, { wet, dry: 0, feedback, damp })], bus(0));
}

/** Holds the level under full scale, and clips what is too quick for that. */
function limiter(): Steps {
  return [compress(-3, 20, 0.3, 120), step("clip")];
}

export const EFFECTS: Recipes = {
  riser: {
    about: "Noise and a tone that climb for four seconds.",
    tags: "transition stereo",
    trim: -26.2,
    steps: () => [
      adsr(4000, 1, 1, 3000),
      step("push"),
      bend("a", 24),
      open("tone", 0.65),
      stereo(
        mix(noise(), saw({ cents: 30, copies: 3, level: 0.4, label: "a" })),
        bandpass(350, 3, "tone"),
        times(adsr(2500, 1, 1, 350)),
      ),
    ],
  },
  impact: {
    about: "A deep boom under a burst of noise.",
    tags: "transition dark",
    trim: -14.3,
    reverb: 0.6,
    steps: () => [
      strike(900),
      bend("a", 20),
      strike(1400),
      open("tone", 0.55),
      mix(sine({ semitones: -32, label: "a" }), [noise(), lowpass(160, 1, "tone")]),
      times(strike(3200)),
      drive(0.7),
    ],
  },
  laser: {
    about: "A falling zap.",
    tags: "game retro",
    trim: -13.2,
    steps: () => [
      fall(260),
      bend("a", 40),
      pulse(0.4, { semitones: -5, label: "a" }),
      highpass(80),
      lowpass(6000),
      times(fall(320)),
    ],
  },
  coin: {
    about: "Two quick notes, a fourth apart.",
    tags: "game retro",
    trim: -15.3,
    steps: () => [
      adsr(140, 1, 1, 4000),
      crush(0),
      gain(0.5),
      bend("a", 10),
      square({ semitones: 23, label: "a" }),
      times(fall(520)),
    ],
  },
  explosion: {
    about: "Rumbling noise that darkens.",
    tags: "game dark",
    trim: -17,
    steps: () => [
      fall(900),
      open("tone", 0.5),
      noise(),
      downsample(6000),
      lowpass(170, 1.4, "tone"),
      times(fall(1700)),
      drive(0.8),
    ],
  },
  wind: {
    about: "Gusts for as long as the key is held.",
    tags: "ambience stereo",
    trim: -16.1,
    steps: () => [
      mix(lfo(0.23), lfo(0.61, 0.5)),
      open("tone", 0.06),
      stereo(noise(), bandpass(600, 5, "tone"), lowpass(2000), times(adsr(700, 1, 1, 1200))),
    ],
  },
  siren: {
    about: "A slow wail.",
    tags: "game",
    trim: -17,
    steps: () => [
      lfo(0.7),
      bend("a", 4),
      slope(0.8, { semitones: 16, shape: 0.7, label: "a" }),
      lowpass(4000),
      times(adsr(60, 1, 1, 250)),
    ],
  },
};

/** Each goes last in a patch, with one voice and no track. */
export const MASTERS: Recipes = {
  "master-room": {
    about: "A small room and a limiter.",
    tags: "reverb limiter",
    trim: 0,
    steps: () => stereo(reverb(0.6, 0.72, 0.4, 0.3), limiter()),
  },
  "master-hall": {
    about: "A long, soft hall and a limiter.",
    tags: "reverb limiter",
    trim: 0,
    steps: () => stereo(reverb(1.6, 0.88, 0.45, 0.2), limiter()),
  },
  "master-space": {
    about: "A vast, dark tail for ambient music.",
    tags: "reverb limiter dark",
    trim: 0,
    steps: () => stereo(reverb(3.3, 0.93, 0.6, 0.2), limiter()),
  },
  "master-echo": {
    about: "Echoes in time with the song, different left and right.",
    tags: "echo limiter",
    trim: 0,
    steps: () =>
      stereo(
        mix([bus(2), highpass(250), delay("tempo", [48, 36], { wet: 1, dry: 0, feedback: 0.5, damp: 0.4 })], bus(0)),
        limiter(),
      ),
  },
  "master-glue": {
    about: "A short plate, and a compressor that binds the mix.",
    tags: "reverb compressor limiter",
    trim: 0,
    steps: () => stereo(reverb(1, 0.8, 0.25, 0.2), highpass(22), compress(-14, 2.5, 12, 180), limiter()),
  },
  "master-lofi": {
    about: "Narrow, saturated and grainy.",
    tags: "reverb retro distorted",
    trim: -5.5,
    steps: () =>
      stereo(
        reverb(0.8, 0.75, 0.6, 0.25),
        highpass(90),
        drive(0.62),
        downsample(14000),
        crush(8),
        lowpass(4200),
        step("clip"),
      ),
  },
  "master-limiter": {
    about: "Only a limiter.",
    tags: "limiter",
    trim: 0,
    steps: () => stereo(bus(0), limiter()),
  },
};
