// Two pulses an octave apart, whose width is swept, over a sine bass.
import { adsr, blepPwm, delay, oscillator, pulse, stateVariable, sum } from "timbrel/modular";

export const patch = {
  voices: 8,
  note: { cutoff: 1500, bassHz: 55 },
  controls: { feedback: 0.6 },
  shared: () => ({ haste: oscillator("sine", { hz: 0.09, gain: 0.6, offset: 1 }) }),
  voice({ note, controls, shared }) {
    const shape = adsr({ attack: 0.008, decay: 0.08, sustain: 0.35, release: 0.25, speed: shared.haste });
    const width = oscillator("triangle", { hz: 2.9, gain: 0.3, offset: 0.5 });
    const pair = sum(pulse({ hz: note.hz, width, gain: 0.12 }), blepPwm({ hz: note.hz.divide(2), width, gain: 0.08 }));
    const cutoff = note.cutoff.multiply(shape.add(0.3));
    const lead = stateVariable(pair.multiply(shape), { mode: "lowpass", hz: cutoff, resonance: 0.4 });
    const bass = oscillator("sine", { hz: note.bassHz, gain: 0.25 }).multiply(shape);
    return sum(delay(lead, { seconds: 0.33, feedback: controls.feedback }), bass);
  },
};

const NOTES = [60, 67, 63, 70, 72, 65, 67];
const BASS = [36, 32, 39, 34];

export function perform(player) {
  player.synth.every(0.22, (step) =>
    player.synth.play({
      hz: player.hz(NOTES[step % NOTES.length] + player.pick([0, 0, 12])),
      cutoff: player.random(800, 5000),
      bassHz: player.hz(BASS[(step >> 4) % BASS.length]),
    }),
  );
}
