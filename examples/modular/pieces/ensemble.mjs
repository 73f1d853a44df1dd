// Two lines of Karplus-Strong strings with their attacks softened, each note in a place of its own.
import { adsr, biquad, delay, oscillator, pan, pluck } from "timbrel/modular";

export const patch = {
  voices: 32,
  note: { place: 0.5, cutoff: 2000 },
  controls: { feedback: 0.35 },
  shared: () => ({ bow: oscillator("sine", { hz: 0.11, gain: 0.5, offset: 1 }) }),
  voice({ note, controls, shared }) {
    const swell = adsr({ attack: 0.12, decay: 0.1, sustain: 0.7, release: 0.9, speed: shared.bow });
    const string = pluck({ hz: note.hz, burst: 0.02, damping: 0.5, variation: 0.3, gain: 0.55 });
    const mellow = biquad(string.multiply(swell), { mode: "lowpass", hz: note.cutoff, bandwidth: 2 });
    return delay(pan(mellow, note.place), { seconds: 0.45, feedback: controls.feedback });
  },
  // The plucks leave a DC offset.
  master: (mix) => biquad(mix, { mode: "highpass", hz: 30, bandwidth: 2 }),
};

const NOTES = [55, 62, 59, 66, 64, 57, 60];

export function perform(player) {
  const line = (octaves) => (step) => {
    const hz = player.hz(NOTES[step % NOTES.length] + 12 * player.pick(octaves));
    player.synth.play({ hz, place: player.random(0.1, 0.9), cutoff: player.random(1200, 5000) });
  };
  player.synth.every(0.3, line([0, 0, 1]));
  player.synth.every(0.6, line([-1]));
}
