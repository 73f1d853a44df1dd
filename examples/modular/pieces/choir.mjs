// Saws with vibrato and tremolo, sung through a vowel filter into three echoes: 32 notes, then their tails.
import { adsr, delay, oscillator, product, stateVariable, sum, vowelFilter } from "timbrel/modular";

export const choir = (hold) => ({
  voices: 8,
  note: { vowel: 0 },
  controls: { feedback: 0.4 },
  shared: () => ({ breath: oscillator("sine", { hz: 0.12, gain: 0.3, offset: 1 }) }),
  voice({ note, controls, shared }) {
    const swell = adsr({ attack: 2, decay: 0.7, sustain: 0.6, release: 1.5, speed: shared.breath, hold });
    const vibrato = oscillator("sine", { hz: 5.2, gain: note.hz.multiply(0.006), offset: note.hz });
    const tremolo = oscillator("sine", { hz: 6.67, gain: 0.15, offset: 0.85 });
    const saws = sum(oscillator("saw", { hz: vibrato }), oscillator("saw", { hz: vibrato.multiply(1.004) }));
    const sung = vowelFilter(product(saws, tremolo, swell, 0.012), { vowel: note.vowel });
    const thinned = stateVariable(sung, { mode: "highpass", hz: 160, resonance: 0.1 });
    return sum(...[0.25, 0.333, 0.478].map((seconds) => delay(thinned, { seconds, feedback: controls.feedback })));
  },
});

export const patch = choir(false);

const NOTES = [50, 57, 53, 60, 55, 62, 58, 45];

export const nextNote = (player, step) => ({
  hz: player.hz(NOTES[step % NOTES.length]),
  vowel: Math.floor(player.random(0, 5)),
});

export function perform(player) {
  for (let step = 0; step < 32; step++) player.synth.at(step * 1.67, () => player.synth.play(nextNote(player, step)));
}
