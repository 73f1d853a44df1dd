import { clamp, polynomial } from "../../signal/math.ts";
import type { Operand, Signal } from "../../signal/signal.ts";
import { currentScope, memory, signal } from "../scope.ts";
import { atLevel, type Level } from "./level.ts";
import { runningPhase, turnsOfPhase } from "./phase.ts";

export interface Formant {
  hz: Operand;
  gain: Operand;
}

export interface FormantOscillatorOptions extends Level {
  hz: Operand;
  /** One of nine vowels, from 0, the default, to 8; or four formants of your own. */
  preset?: Operand | readonly [Formant, Formant, Formant, Formant];
  /** The part of the way to the preset that the formants move on each sample. 0.01 by default. */
  smooth?: Operand;
}

/** By formant, then by preset. */
const PRESET_HZ = [
  [730, 200, 400, 250, 190, 350, 550, 550, 450],
  [1090, 2100, 900, 1700, 800, 1900, 1600, 850, 1100],
  [2440, 3100, 2300, 2100, 2000, 2500, 2250, 1900, 1500],
  [3400, 4700, 3000, 3300, 3400, 3700, 3200, 3000, 3000],
];
const PRESET_GAINS = [
  [1, 0.5, 1, 1, 0.7, 1, 1, 0.3, 1],
  [2, 0.5, 0.7, 0.7, 0.35, 0.3, 0.5, 1, 0.7],
  [0.3, 0.15, 0.2, 0.4, 0.1, 0.3, 0.7, 0.2, 0.2],
  [0.2, 0.1, 0.2, 0.3, 0.1, 0.1, 0.3, 0.2, 0.3],
];
const WIDTHS_HZ = [100, 120, 150, 300];
const FIRST_HZ = 100;

/** A crude cos πz, in powers of z². Its errors are part of the sound. */
const CRUDE_COSINE = [1, -4, 2];

const STEPS = 256;
const ROW = STEPS + 1;
const WIDTHS = 64;

let windowTable: Float32Array | undefined;

/** One cycle of the window that gives a formant its width, for each whole width in harmonics. */
function tabulateWindows(): Float32Array {
  const table = new Float32Array(WIDTHS * ROW);
  const cosines = Float64Array.from({ length: STEPS }, (_, step) => Math.cos((2 * Math.PI * step) / STEPS));
  for (let width = 0; width < WIDTHS; width++) {
    const harmonics = Math.min(10 * width, 128);
    const row = new Float64Array(ROW).fill(0.5);
    for (let harmonic = 1; harmonic < harmonics; harmonic++) {
      const taper = (1 - (harmonic / harmonics) ** 2) ** 2;
      const weight = taper * (0.85 * Math.exp(-((harmonic / width) ** 2)) + 0.15);
      for (let step = 0; step < ROW; step++) row[step]! += weight * cosines[(harmonic * (step + STEPS / 2)) % STEPS]!;
    }
    table.set(row, width * ROW);
  }
  return table;
}

/** A function of whole numbers, read in a straight line between them. */
function between(x: Signal, at: (whole: Signal) => Signal): Signal {
  const whole = x.floor();
  const low = at(whole);
  return low.add(at(whole.add(1)).subtract(low).multiply(x.subtract(whole)));
}

function windowAt(turns: Signal, width: Signal): Signal {
  windowTable ??= tabulateWindows();
  const table = windowTable;
  return between(width.min(WIDTHS - 2), (row) =>
    between(turns.multiply(STEPS), (step) => turns.graph.lookup(table, step.add(row.multiply(ROW)).toInt())),
  );
}

function carrierAt(turns: Signal, harmonic: Signal): Signal {
  return between(harmonic, (whole) => {
    const cycles = whole.multiply(turns.subtract(0.5));
    const z = cycles.subtract(cycles.nearest()).multiply(2);
    return polynomial(z.multiply(z), CRUDE_COSINE);
  });
}

function formantsOf(preset: FormantOscillatorOptions["preset"] = 0): readonly Formant[] {
  if (Array.isArray(preset)) {
    if (preset.length === WIDTHS_HZ.length) return preset;
    throw new RangeError(`a preset must have ${WIDTHS_HZ.length} formants, not ${preset.length}`);
  }
  const number = signal(preset as Operand, "preset");
  if (number.constant !== undefined && PRESET_HZ[0]![number.constant] === undefined) {
    throw new RangeError(`preset must be a whole number from 0 to 8, not ${preset}`);
  }
  const pick = (values: number[]): Signal => number.graph.lookup(Float32Array.from(values), number.max(0).toInt());
  return PRESET_HZ.map((hz, formant) => ({ hz: pick(hz), gain: pick(PRESET_GAINS[formant]!) }));
}

/** A sung vowel, made directly rather than by filtering. */
export function formantOscillator(options: FormantOscillatorOptions): Signal {
  const hz = signal(options.hz, "hz").max(1);
  const turns = turnsOfPhase(runningPhase(hz));
  const smooth = clamp(signal(options.smooth ?? 0.01, "smooth"), 0, 1).multiply(currentScope().started);
  const glide = (target: Signal, initial: number): Signal => {
    const value = memory({ initial });
    return value.feed(value.output.add(target.subtract(value.output).multiply(smooth)));
  };
  const parts = formantsOf(options.preset).map((formant, index) => {
    const harmonic = glide(signal(formant.hz, "a formant's hz").max(1), FIRST_HZ).divide(hz);
    const gain = glide(signal(formant.gain, "a formant's gain"), 0).divide(harmonic);
    return gain.multiply(windowAt(turns, signal(WIDTHS_HZ[index]!).divide(hz))).multiply(carrierAt(turns, harmonic));
  });
  return atLevel(
    parts.reduce((sum, part) => sum.add(part)),
    options,
  );
}
