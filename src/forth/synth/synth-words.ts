import { midiToPitch, pitchName } from "../../audio/pitch.ts";
import type { AddOn } from "../forth.ts";
import { cellOf, floatOf } from "../numbers.ts";
import { calculations } from "../words/numbers.ts";
import { bufferWords, SAMPLE_RATE } from "./buffers.ts";
import { nodeWords } from "./nodes.ts";
import { oscillatorWords } from "./oscillators.ts";
import { shaperWords } from "./shapers.ts";

/** C0 and B7. */
const LOWEST_NOTE = 12;
const HIGHEST_NOTE = 107;

const RADIANS_PER_HZ = Math.fround(Math.fround(2 * Math.PI) / SAMPLE_RATE);

/** Every step is rounded as Forth's own float words would round it. */
const noteCell = (note: number): number => cellOf(440 * Math.fround(2 ** Math.fround((note - 69) / 12)));

/** Notes, buffers, oscillators, envelopes, and the nodes of `timbrel/modular`. */
export const synthWords: AddOn = {
  name: "synth",
  install(machine) {
    const pitches = calculations({ hz: (hertz) => cellOf(floatOf(hertz) * RADIANS_PER_HZ), "midi>hz": noteCell });
    machine.addPrimitives([...nodeWords(), ...bufferWords(), ...oscillatorWords(), ...shaperWords(), ...pitches]);
    for (let note = LOWEST_NOTE; note <= HIGHEST_NOTE; note++) {
      machine.addConstant(pitchName(midiToPitch(note)), noteCell(note));
    }
  },
};
