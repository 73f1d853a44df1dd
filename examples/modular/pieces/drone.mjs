// Slow sung vowels that pile up in a long echo.
import { adsr, delay, formantOscillator, oscillator, stateVariable } from "timbrel/modular";

export const patch = {
  voices: 8,
  note: { vowel: 0, cutoff: 200 },
  controls: { feedback: 0.8 },
  shared: () => ({ breath: oscillator("sine", { hz: 0.07, gain: 0.4, offset: 1 }) }),
  voice({ note, controls, shared }) {
    const swell = adsr({ attack: 1.8, decay: 0.9, sustain: 0.4, release: 0.8, speed: shared.breath });
    const sung = formantOscillator({ hz: note.hz, preset: note.vowel, smooth: 0.0002, gain: 0.09 });
    const thinned = stateVariable(sung.multiply(swell), { mode: "highpass", hz: note.cutoff, resonance: 0.3 });
    return delay(thinned, { seconds: 0.43, feedback: controls.feedback });
  },
};

const NOTES = [38, 45, 50, 52, 53, 57, 48];

export function perform(player) {
  player.synth.every(0.7, (step) => {
    const hz = player.hz(NOTES[step % NOTES.length] + player.pick([0, 0, 12]));
    player.synth.play({ hz, vowel: Math.floor(player.random(0, 9)), cutoff: player.random(60, 500) });
  });
}
