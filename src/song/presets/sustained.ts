import type { Recipes } from "./recipe.ts";
import {
  adsr,
  bandpass,
  fall,
  followKeys,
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
  split,
  stereo,
  strike,
  times,
  to,
  tremolo,
  triangle,
  vibrato,
} from "./steps.ts";

/** A bowed string through the resonances of its body. */
function bowed(bodyHertz: number, topHertz: number, attackMs: number): Steps {
  const body = split([bandpass(bodyHertz, 2.5), gain(0.5)], lowpass(topHertz, 1.6));
  return [
    vibrato("bow", 5.7, 18, 450),
    mix(slope(0.97, { label: "bow" }), noise(0.03)),
    body,
    times(adsr(attackMs, 1, 1, 220)),
  ];
}

/** Lips: the tone brightens as the note swells, and the pitch settles from below. */
function blown(hertz: number, brightness: number, attackMs: number): Steps {
  const swell = [adsr(2 * attackMs, 700, 0.7, 200), open("bell", brightness), followKeys("bell")];
  const lips = [fall(60), to("lips", "detune", -0.25), vibrato("lips", 5.2, 8, 800), slope(0.97, { label: "lips" })];
  return [swell, lips, lowpass(hertz, 1.4, "bell"), times(adsr(attackMs, 900, 0.85, 110))];
}

function breath(hertz: number, level: number): Steps {
  return [noise(level), bandpass(hertz, 1.5), lowpass(4000), times(adsr(8, 160, 0.35, 100))];
}

export const PADS: Recipes = {
  "warm-pad": {
    about: "Soft, wide saws that swell.",
    tags: "analog soft stereo",
    trim: -16.9,
    steps: () => [
      lfo(0.2),
      open("tone", 0.04),
      stereo(saw({ cents: 12, copies: 3 }), lowpass(1100, 1, "tone"), times(adsr(450, 1, 1, 1100))),
    ],
  },
  "glass-pad": {
    about: "Pure, shimmering octaves.",
    tags: "bright stereo",
    trim: -22.8,
    steps: () =>
      stereo(
        mix(
          sine({ cents: 5 }),
          triangle({ ratio: 2, cents: -9, level: 0.45 }),
          sine({ ratio: 6, cents: 12, level: 0.1 }),
        ),
        times(adsr(300, 1, 1, 1500)),
      ),
  },
  "sweep-pad": {
    about: "A resonant filter that opens and closes over seconds.",
    tags: "analog stereo",
    trim: -19.2,
    steps: () => [
      adsr(1600, 3500, 0.2, 2000),
      open("tone", 0.42),
      stereo(saw({ cents: 15, copies: 3 }), lowpass(350, 3.5, "tone"), times(adsr(250, 1, 1, 1200))),
    ],
  },
  "choir-pad": {
    about: "Voices on an open vowel.",
    tags: "voice stereo",
    trim: -20.9,
    steps: () => [
      vibrato("voices", 5, 12),
      stereo(
        slope(0.95, { cents: 14, copies: 3, label: "voices" }),
        split(lowpass(750, 4), split(bandpass(1150, 6), [bandpass(2800, 8), gain(0.6)])),
        times(adsr(280, 1, 1, 600)),
      ),
    ],
  },
  "dark-pad": {
    about: "A low, slowly moving drone.",
    tags: "dark stereo",
    trim: -25.4,
    note: 60,
    steps: () => [
      lfo(0.3),
      to("a", "color", 0.2),
      stereo(
        mix(pulse(0.5, { cents: 9, copies: 2, label: "a" }), triangle({ cents: -4 })),
        highpass(45),
        lowpass(520, 1.5),
        times(adsr(700, 1, 1, 1600)),
      ),
    ],
  },
};

export const STRINGS: Recipes = {
  strings: {
    about: "A section, wide and slow.",
    tags: "ensemble stereo",
    trim: -17.7,
    steps: () => [
      vibrato("a", 5.3, 7),
      stereo(
        mix(saw({ cents: 14, copies: 4, label: "a" }), saw({ ratio: 2, cents: -8, level: 0.2 })),
        highpass(120),
        lowpass(3800),
        times(adsr(170, 1, 1, 450)),
      ),
    ],
  },
  violin: {
    about: "One bowed voice with vibrato.",
    tags: "acoustic solo",
    trim: -20.5,
    note: 81,
    steps: () => bowed(480, 3300, 70),
  },
  cello: {
    about: "A deep bowed voice.",
    tags: "acoustic solo",
    trim: -17.1,
    note: 60,
    steps: () => bowed(210, 1700, 100),
  },
  pizzicato: {
    about: "Strings plucked with a finger.",
    tags: "acoustic pluck stereo",
    trim: -12.4,
    steps: () => [
      strike(200),
      open("tone", 0.25),
      followKeys("tone"),
      stereo(slope(0.9, { cents: 7, copies: 2 }), lowpass(520, 1.3, "tone"), times(strike(620, 620, 3))),
    ],
  },
};

export const BRASS: Recipes = {
  trumpet: {
    about: "Bright and forward.",
    tags: "acoustic solo bright",
    trim: -14.2,
    steps: () => [blown(520, 0.38, 22), highpass(260)],
  },
  horn: {
    about: "Round and distant.",
    tags: "acoustic solo soft",
    trim: -13.8,
    note: 65,
    reverb: 0.45,
    steps: () => blown(300, 0.15, 55),
  },
  tuba: {
    about: "The bottom of the band. Higher up, a trombone.",
    tags: "acoustic solo bass",
    trim: -12.8,
    note: 53,
    steps: () => blown(330, 0.2, 35),
  },
  "synth-brass": {
    about: "A stab of detuned saws.",
    tags: "analog ensemble stereo",
    trim: -17.5,
    steps: () => [
      adsr(55, 600, 0.45, 250),
      open("tone", 0.45),
      stereo(saw({ cents: 11, copies: 3 }), lowpass(520, 1.4, "tone"), times(adsr(12, 1, 1, 160))),
    ],
  },
};

export const WINDS: Recipes = {
  flute: {
    about: "Nearly pure, with breath.",
    tags: "acoustic soft",
    trim: -14.9,
    note: 84,
    steps: () => [
      vibrato("a", 5, 12),
      mix(triangle({ label: "a" }), sine({ ratio: 2, level: 0.16 }), breath(2200, 0.22)),
      tremolo(5, 0.08),
      times(adsr(55, 1, 1, 120)),
    ],
  },
  "pan-flute": {
    about: "A hollow pipe with a sharp puff.",
    tags: "acoustic world",
    trim: -15,
    note: 84,
    steps: () => [
      vibrato("a", 4.6, 14, 700),
      mix(sine({ shape: 0.62, label: "a" }), breath(1500, 0.9)),
      times(adsr(25, 700, 0.7, 160)),
    ],
  },
  clarinet: {
    about: "Woody odd harmonics.",
    tags: "acoustic reed",
    trim: -19.3,
    steps: () => [
      followKeys("tone"),
      adsr(60, 1, 1, 200),
      open("tone", 0.14),
      mix(pulse(0.49), breath(2000, 0.1)),
      lowpass(700, 1.2, "tone"),
      times(adsr(30, 1, 1, 90)),
    ],
  },
  oboe: {
    about: "Nasal and plaintive. Lower down, a bassoon.",
    tags: "acoustic reed",
    trim: -20.3,
    note: 79,
    steps: () => [
      vibrato("a", 5.4, 10),
      pulse(0.18, { label: "a" }),
      split(bandpass(1150, 2.5), [bandpass(3000, 4), gain(0.3)]),
      lowpass(4500),
      times(adsr(28, 1, 1, 90)),
    ],
  },
  saxophone: {
    about: "A breathy, slightly driven reed.",
    tags: "acoustic reed",
    trim: -16.2,
    note: 67,
    steps: () => [
      vibrato("a", 5, 18, 700),
      adsr(50, 600, 0.7, 200),
      open("tone", 0.3),
      mix(slope(0.93, { shape: 0.7, label: "a" }), breath(2600, 0.25)),
      split(lowpass(700, 2, "tone"), [bandpass(620, 2), gain(0.5)]),
      times(adsr(22, 800, 0.85, 90)),
    ],
  },
  whistle: {
    about: "A person whistling.",
    tags: "voice soft",
    trim: -17,
    note: 93,
    steps: () => [
      fall(80),
      to("a", "detune", -0.6),
      vibrato("a", 5.8, 25, 350),
      mix(sine({ label: "a" }), breath(1800, 0.08)),
      times(adsr(35, 1, 1, 90)),
    ],
  },
};
