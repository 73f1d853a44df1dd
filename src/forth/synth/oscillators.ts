import type { Machine } from "../machine.ts";
import { cellOf, formatFloat, formatHex } from "../numbers.ts";
import { natives, type Primitive } from "../primitive.ts";
import { BLOCK_FRAMES, Block, popObject, pushObject, topObject } from "./buffers.ts";

const PI = Math.fround(Math.PI);
const TAU = 2 * PI;

class Oscillator extends Block {
  static override readonly description = "an oscillator";
  /** In radians. It is stepped as a 32-bit float, whose drift long pieces were composed with. */
  phase = 0;
}

/** Pops the steps, and fills the oscillator on top of the stack with its next phases. */
function advance(machine: Machine): Float32Array {
  const steps = popObject(machine, Block).samples;
  const oscillator = topObject(machine, Oscillator);
  const { samples } = oscillator;
  let { phase } = oscillator;
  for (let i = 0; i < BLOCK_FRAMES; i++) {
    phase = Math.fround(phase + steps[i]!);
    if (phase >= TAU || phase < 0) phase = Math.fround(phase - TAU * Math.floor(phase / TAU));
    samples[i] = phase;
  }
  // One bad step must not silence the oscillator for good.
  oscillator.phase = Number.isFinite(phase) ? phase : 0;
  return samples;
}

/** The word for the state of an object: its fields, then its handle. */
export function printState(machine: Machine, fields: string): void {
  machine.print(`${fields} buf: ${formatHex(machine.task.data[machine.task.depth - 1]!)}\n`);
}

export const oscillatorWords = (): Primitive[] =>
  natives({
    ">osc": (machine) => pushObject(machine, Object.assign(new Oscillator(), { phase: machine.popFloat() })),
    "reset-osc"(machine) {
      popObject(machine, Oscillator).phase = 0;
    },
    ".osc": (machine) => printState(machine, `phase: ${formatFloat(cellOf(topObject(machine, Oscillator).phase))}`),
    "osc-sin"(machine) {
      const wave = advance(machine);
      for (let i = 0; i < BLOCK_FRAMES; i++) wave[i] = Math.sin(wave[i]!);
    },
    "osc-square"(machine) {
      const wave = advance(machine);
      for (let i = 0; i < BLOCK_FRAMES; i++) wave[i] = wave[i]! < PI ? -1 : 1;
    },
    "osc-saw"(machine) {
      const wave = advance(machine);
      for (let i = 0; i < BLOCK_FRAMES; i++) wave[i] = 1 - wave[i]! / PI;
    },
    "osc-tri"(machine) {
      const wave = advance(machine);
      for (let i = 0; i < BLOCK_FRAMES; i++) wave[i] = 1 - Math.abs(2 - (2 * wave[i]!) / PI);
    },
    "osc-sawsin"(machine) {
      const wave = advance(machine);
      for (let i = 0; i < BLOCK_FRAMES; i++) wave[i] = wave[i]! <= PI ? wave[i]! / PI - 1 : -Math.sin(wave[i]!);
    },
    "osc-impulse"(machine) {
      const [gain, step] = [machine.popFloat(), machine.popFloat()];
      const oscillator = topObject(machine, Oscillator);
      for (let i = 0; i < BLOCK_FRAMES; i++) {
        oscillator.phase = Math.fround(oscillator.phase + step);
        oscillator.samples[i] = gain * oscillator.phase * Math.exp(1 - oscillator.phase);
      }
    },
  });
