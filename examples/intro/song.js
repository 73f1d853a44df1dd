import { createUnit as unit } from "timbrel/song";

const [A, C, D, E, F, G] = [45, 48, 50, 52, 53, 55];

/** An instrument whose envelope both shapes its sound and goes to the picture. */
const instrument = (name, decay, echo, ...source) => ({
  name,
  numVoices: 1,
  units: [
    unit("envelope", { attack: 16, decay, sustain: 0 }),
    unit("sync"),
    ...source,
    unit("mulp"),
    unit("pan"),
    unit("outaux", { outgain: 100, auxgain: echo }),
  ],
});

const bend = unit("send", { target: 1, amount: 80, sendpop: 0 });
const lowPass = (frequency) => unit("filter", { frequency, resonance: 48 });
const played = [
  instrument("kick", 68, 0, bend, { ...unit("oscillator", { transpose: 52, shape: 80, gain: 90 }), id: 1 }),
  instrument("bass", 72, 8, unit("oscillator", { type: 1, color: 4, gain: 56 }), lowPass(36)),
  instrument("lead", 68, 64, unit("oscillator", { type: 2, color: 40, transpose: 100, gain: 24 }), lowPass(72)),
  instrument("hat", 58, 16, unit("noise", { gain: 24 }), unit("filter", { frequency: 100, lowpass: 0, highpass: 1 })),
];
const echo = { ...unit("delay", { stereo: 1, pregain: 100, dry: 0 }), varargs: [36, 24] };
const master = { name: "echo", numVoices: 1, units: [unit("in"), echo, unit("out", { gain: 100 })] };

const twice = (notes) => [...notes, ...notes];
const track = (order, ...halves) => ({ numVoices: 1, order, patterns: halves.map(twice) });
const chords = [
  [A, C, E],
  [F - 12, A, C],
  [C, E, G],
  [G - 12, A + 2, D],
];
const tracks = [
  track([-1, -1, -1, -1, 0, 0, 0, 0], [A, 1, 1, 1, A, 1, 1, 1]),
  track(twice([0, 1, 2, 3]), ...chords.map(([root]) => [root, 1, root + 12, root, 1, 1, root + 12, 1])),
  track(twice([0, 1, 2, 3]), ...chords.map(([a, b, c]) => [a, c, b, 1, a + 12, 1, c, b])),
  track([-1, -1, 0, 0, 0, 0, 0, 0], [1, 1, A, 1, 1, 1, A, A]),
];

export const song = {
  bpm: 120,
  rowsPerBeat: 4,
  patch: [...played, master],
  score: { rowsPerPattern: 16, length: 8, tracks },
};
export const syncCount = played.length;
