import type { Machine } from "../machine.ts";
import { cellOf, formatFloat, formatHex } from "../numbers.ts";
import { natives, type Primitive } from "../primitive.ts";
import { BLOCK_FRAMES, Block, popObject, pushObject, topObject } from "./buffers.ts";

const PI = Math.fround(Math.PI);
const TAU = 2 * PI;

/** Of a phase from 0 to 2π, to 1e-9: the Taylor series around the nearest zero, at a third of the cost of `Math.sin`. */
function sine(phase: number): number {
  const x = phase < Math.PI / 2 ? phase : phase < 1.5 * Math.PI ? Math.PI - phase : phase - 2 * Math.PI;
  const square = x * x;
  const tail = 1 / 362880 - square * (1 / 39916800 - square * (1 / 6227020800));
  return x * (1 - square * (1 / 6 - square * (1 / 120 - square * (1 / 5040 - square * tail))));
}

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
      for (let i = 0; i < BLOCK_FRAMES; i++) wave[i] = sine(wave[i]!);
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
      for (let i = 0; i < BLOCK_FRAMES; i++) wave[i] = wave[i]! <= PI ? wave[i]! / PI - 1 : -sine(wave[i]!);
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
