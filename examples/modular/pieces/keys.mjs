// The choir, played by hand: each key sings the next note, and lets go of the one before.
import { choir, nextNote } from "./choir.mjs";

export const patch = choir(true);

let step = 0;
let sounding;

export function press(player) {
  sounding?.release();
  sounding = player.synth.play(nextNote(player, step++), { seconds: 8 });
}

export const perform = press;
