// Quick folded vowels over a bass whose pitch blips at the start of each note.
import { adsr, biquad, delay, foldback, formantOscillator, impulse, oscillator, sum } from "timbrel/modular";

export const patch = {
  voices: 8,
  note: { vowel: 0, bassHz: 55, bassGain: 0 },
  controls: { feedback: 0.3 },
  shared: () => ({ haste: oscillator("sine", { hz: 0.2, gain: 0.5, offset: 0.9 }) }),
  voice({ note, controls, shared }) {
    const blip = adsr({ attack: 0.004, decay: 0.07, sustain: 0.3, release: 0.04, speed: shared.haste });
    const spoken = formantOscillator({ hz: note.hz, preset: note.vowel, smooth: 0.02 }).multiply(blip);
    const folded = foldback(spoken, { threshold: 0.35, gain: 0.6 });
    const dry = biquad(folded, { mode: "peak", hz: 2400, bandwidth: 0.3, decibels: -12 });
    const airy = biquad(spoken.multiply(0.15), { mode: "highpass", hz: 900 });
    const thump = adsr({ attack: 0.003, decay: 0.1, sustain: 0.5, release: 0.15, peak: note.bassGain });
    const bass = oscillator("sawSine", { hz: impulse({ hz: 40, gain: 120, offset: note.bassHz }) }).multiply(thump);
    return sum(dry, delay(airy, { seconds: 0.42, feedback: controls.feedback }), bass.multiply(0.3));
  },
};

const NOTES = [52, 55, 59, 57, 52, 62, 59, 50];
const BASS = [28, 28, 31, 26];

export function perform(player) {
  player.synth.every(0.14, (step) => {
    const isBeat = step % 8 === 0 || step % 8 === 3 || step % 8 === 6;
    if (!isBeat && player.random() < 0.25) return;
    player.synth.play({
      hz: player.hz(NOTES[step % NOTES.length] + player.pick([-12, 0, 0])),
      vowel: Math.floor(player.random(0, 9)),
      bassHz: player.hz(BASS[(step >> 4) % BASS.length]),
      bassGain: Number(isBeat),
    });
  });
}
