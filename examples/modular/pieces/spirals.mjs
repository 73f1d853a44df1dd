// Pairs of detuned spiral waves, whose shape slowly winds and unwinds.
import { adsr, biquad, delay, oscillator, pan, spiral, sum } from "timbrel/modular";

export const patch = {
  voices: 32,
  note: { place: 0.5, cutoff: 2000, release: 0.3 },
  controls: { feedback: 0.55 },
  shared: () => ({
    haste: oscillator("sine", { hz: 0.13, gain: 0.5, offset: 1 }),
    turns: oscillator("sine", { hz: 0.05, gain: 1.4, offset: 2 }),
  }),
  voice({ note, controls, shared: { haste, turns } }) {
    const shape = adsr({ attack: 0.006, decay: 0.12, sustain: 0.4, release: note.release, speed: haste, peak: 0.7 });
    const pair = sum(spiral({ hz: note.hz, turns }), spiral({ hz: note.hz.multiply(1.007), turns }));
    const soft = biquad(pair.multiply(shape).multiply(0.4), { mode: "lowpass", hz: note.cutoff, bandwidth: 1.5 });
    return delay(pan(soft, note.place), { seconds: 0.39, feedback: controls.feedback });
  },
  master: (mix) => biquad(mix, { mode: "highpass", hz: 30, bandwidth: 2 }),
};

const NOTES = [54, 61, 66, 64, 57, 69, 59, 61];

export function perform(player) {
  const line = (octaves, release) => (step) => {
    const hz = player.hz(NOTES[step % NOTES.length] + 12 * player.pick(octaves));
    player.synth.play({ hz, release, place: player.random(), cutoff: player.random(900, 6000) });
  };
  player.synth.every(1.04, line([-1, -2], 1.2));
  player.synth.every(0.26, line([0, 0, 1], 0.25));
}
