// Tuned strings, three notes against two, that sweep from side to side.
import { delay, fourPole, oscillator, pan, tunedString } from "timbrel/modular";

export const patch = {
  voices: 32,
  note: { brightness: 0.5, decay: 2 },
  controls: { feedback: 0.3 },
  voice({ note, controls, index }) {
    const string = tunedString({ hz: note.hz, decay: note.decay, brightness: note.brightness, gain: 0.3 });
    const sweep = oscillator("sine", { hz: 0.2, phase: index / 5, gain: 0.45, offset: 0.5 });
    const warm = fourPole(string, { hz: 7000, resonance: 0.4 });
    return delay(pan(warm, sweep), { seconds: 0.36, feedback: controls.feedback });
  },
};

const TUNE = [69, 72, 76, 71, 74, 79, 76, 67];
const ROOTS = [45, 52, 57, 41, 48, 57, 43];

export function perform(player) {
  const { synth } = player;
  synth.every(0.24, (step) => {
    synth.play({ hz: player.hz(TUNE[step % TUNE.length] + player.pick([0, 0, 0, 12])), brightness: player.random() });
  });
  synth.every(0.36, (step) => synth.play({ hz: player.hz(ROOTS[step % ROOTS.length]), brightness: 0.3, decay: 3 }));
}
