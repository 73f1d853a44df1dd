// The words that presets are written in. They take milliseconds, hertz, semitones and fractions, and round them to
// the raw values of units.

import { SAMPLE_RATE } from "../parameters.ts";
import { TRACKING, type UnitType, WAVES } from "../units.ts";

export interface Step {
  type: UnitType;
  parameters: Record<string, number>;
  varargs?: number[];
  /** What sends call it. */
  label?: string | undefined;
  /** For a send: the label and the port that it reaches. */
  aim?: readonly [label: string, port: string];
}

export type Steps = Step | readonly Steps[];

export function flatten(steps: Steps): Step[] {
  return "type" in steps ? [steps] : steps.flatMap(flatten);
}

export function step(type: UnitType, parameters: Record<string, number> = {}, label?: string): Step {
  return { type, parameters: { stereo: 0, ...parameters }, label };
}

export const raw = (fraction: number): number => Math.max(0, Math.min(128, Math.round(128 * fraction)));
const signed = (value: number): number => raw((value + 1) / 2);
const time = (ms: number): number => raw(Math.log2(Math.max(1, (ms * SAMPLE_RATE) / 1000)) / 24);

export function stereo(...steps: Steps[]): Steps {
  return flatten(steps).map((each) => ({ ...each, parameters: { ...each.parameters, stereo: 1 } }));
}

/** The sum of several signals. */
export const mix = (first: Steps, ...others: Steps[]): Steps => [first, others.map((each) => [each, step("addp")])];
/** Multiplies the signal so far by another. */
export const times = (...steps: Steps[]): Steps => [steps, step("mulp")];
/** Feeds the signal to two chains and adds what they give. */
export const split = (a: Steps, b: Steps): Steps => [step("push"), a, step("xch"), b, step("addp")];
const squared = (): Steps => times(step("push"));

export function adsr(attackMs: number, decayMs: number, sustain: number, releaseMs: number, level = 1): Step {
  const [attack, decay, release] = [time(attackMs), time(decayMs), time(releaseMs)];
  return step("envelope", { attack, decay, sustain: raw(sustain), release, gain: raw(level) });
}

/** Dies away in a curve, as a struck thing does. By default it rings on when the key is let go. */
export function fall(ms: number, releaseMs: number = ms, attackMs = 1): Steps {
  return [adsr(attackMs, ms, 0, releaseMs), squared()];
}

/** A steeper `fall`: a sharp strike with a quiet tail. */
export function strike(ms: number, releaseMs: number = ms, attackMs = 0.5): Steps {
  return [fall(ms, releaseMs, attackMs), squared()];
}

export interface WaveOptions {
  label?: string;
  level?: number;
  semitones?: number;
  /** The frequency against the note's. */
  ratio?: number;
  /** Detunes it, and spreads its copies and channels. */
  cents?: number;
  /** From 1 to 4. */
  copies?: number;
  /** From 0 to 1: thinner below a half, squarer above. */
  shape?: number;
  phase?: number;
}

function oscillator(type: number, color: number, options: WaveOptions, lfo = 0): Step {
  const { level = 1, semitones = 0, ratio = 1, cents = 0, copies = 1, shape = 0.5, phase = 0 } = options;
  const pitch = semitones + 12 * Math.log2(ratio);
  const whole = Math.round(pitch);
  const tuning = { transpose: 64 + whole, detune: signed(pitch - whole + cents / 100) };
  const form = { phase: raw(phase), color: raw(color), shape: raw(shape), gain: raw(level / copies) };
  return step("oscillator", { ...tuning, ...form, type, lfo, unison: copies - 1 }, options.label);
}

export const sine = (options: WaveOptions = {}): Step => oscillator(WAVES.sine, 1, options);
export const saw = (options: WaveOptions = {}): Step => oscillator(WAVES.trisaw, 1, options);
export const triangle = (options: WaveOptions = {}): Step => oscillator(WAVES.trisaw, 0.5, options);
/** Between a triangle (0.5) and a saw (1). It aliases far less than a saw. */
export const slope = (peak: number, options: WaveOptions = {}): Step => oscillator(WAVES.trisaw, peak, options);
export const pulse = (width: number, options: WaveOptions = {}): Step => oscillator(WAVES.pulse, width, options);
export const square = (options: WaveOptions = {}): Step => pulse(0.5, options);
export const noise = (level = 1): Step => step("noise", { shape: 64, gain: raw(level) });

const LFO_HERTZ = SAMPLE_RATE * 3.8e-5;

export function lfo(hertz: number, level = 1, wave: "sine" | "trisaw" = "sine"): Step {
  return oscillator(WAVES[wave], 1, { ratio: hertz / LFO_HERTZ, level }, 1);
}

/** Sines at these ratios and levels. */
export function partials(...list: [ratio: number, level: number][]): Steps {
  const [first, ...others] = list.map(([ratio, level]) => sine({ ratio, level }));
  return mix(first!, ...others);
}

/** Sends the signal, times `amount`, to a port of each labelled unit, and pops it. */
export function to(labels: string, port: string, amount: number): Steps {
  return labels.split(" ").map((label, index, all) => ({
    ...step("send", { amount: signed(amount), voice: 0, sendpop: Number(index === all.length - 1) }),
    aim: [label, port] as const,
  }));
}

/** Moves the pitch by up to `semitones` with a signal. */
export const bend = (labels: string, semitones: number): Steps => to(labels, "transpose", semitones / 128);
/** Modulates the phase, by up to `index` radians, with a signal. */
export const modulate = (labels: string, index: number): Steps => to(labels, "phase", index / (2 * Math.PI));
/** Opens a filter with a signal. 1 is its whole range, beyond which it would be unstable. */
export const open = (labels: string, amount: number): Steps => to(labels, "frequency", amount);
/** Makes a filter follow the keyboard. Its own cutoff is then that of the E below middle C. */
export const followKeys = (labels: string): Steps => [step("loadnote"), open(labels, 0.4)];

/** Sets in over `onsetMs`, as a player's does. */
export function vibrato(labels: string, hertz: number, cents: number, onsetMs = 500): Steps {
  return [lfo(hertz), times(adsr(onsetMs, 1, 1, 2000)), to(labels, "detune", cents / 200)];
}

/** Multiplies the signal by a level that wavers around 1. */
export function tremolo(hertz: number, depth: number): Steps {
  return times(mix(lfo(hertz, depth), step("loadval", { value: 128 })));
}

function filter(output: string, hertz: number, quality: number, label: string | undefined): Step {
  const frequency = raw(Math.sqrt(2 * Math.sin((Math.PI * hertz) / SAMPLE_RATE)));
  const outputs = { lowpass: 0, bandpass: 0, highpass: 0, [output]: 1 };
  return step("filter", { frequency, resonance: raw(1 / quality), ...outputs }, label);
}

export const lowpass = (hertz: number, quality = 1, label?: string): Step => filter("lowpass", hertz, quality, label);
export const bandpass = (hertz: number, quality = 1, label?: string): Step => filter("bandpass", hertz, quality, label);
export const highpass = (hertz: number, quality = 1, label?: string): Step => filter("highpass", hertz, quality, label);

export const gain = (level: number): Step => step("gain", { gain: raw(level) });
/** Saturates above 0.5. */
export const drive = (amount: number): Step => step("distort", { drive: raw(amount) });
export const crush = (bits: number): Step => step("crush", { resolution: raw(bits / 24) });
export const downsample = (hertz: number): Step => step("hold", { holdfreq: raw(Math.sqrt(hertz / SAMPLE_RATE)) });

interface Lines {
  /** The level going into them. */
  wet: number;
  dry: number;
  feedback: number;
  damp: number;
}

export function delay(tracking: keyof typeof TRACKING, varargs: number[], { wet, dry, feedback, damp }: Lines): Step {
  const levels = { pregain: raw(Math.sqrt(wet)), dry: raw(dry), feedback: raw(feedback), damp: raw(damp) };
  return { ...step("delay", { ...levels, notetracking: TRACKING[tracking] }), varargs };
}

/** A string that the signal plucks. Its loop is a little short of a period, as damping adds to the delay. */
export function string(feedback: number, damp: number): Step {
  return delay("pitch", [Math.round(10788 - (45 * damp) / (1 - damp))], { wet: 1, dry: 1, feedback, damp });
}

export function compress(thresholdDb: number, ratio: number, attackMs: number, releaseMs: number): Steps {
  const curve = { invgain: 128, threshold: raw(10 ** (thresholdDb / 20)), ratio: raw(1 - 1 / ratio) };
  return times(step("compressor", { attack: time(attackMs), release: time(releaseMs), ...curve }));
}
