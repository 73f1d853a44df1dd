import { checkSampleRate } from "../audio/pcm/format.ts";
import { checkWhole } from "../audio/quantities.ts";
import type { AudioSource } from "../audio/stream.ts";
import { FrameTransform, LONGEST_DFT } from "./dft/frame-transform.ts";
import { type CentredFraming, type FrameRun, frameRuns, wholeRun } from "./frames.ts";
import { checkFrequencyRange, checkPositive, withDefaults } from "./settings.ts";
import { openAt, type SignalOptions, signalBlocks } from "./signal.ts";
import type { MonoSignal } from "./tensor.ts";

export interface PitchSettings {
  lowHz: number;
  highHz: number;
  /** In samples: 10 ms by default. Frame t is centred on sample t × `step`. */
  step: number;
  /** The clarity from which a frame has a pitch. */
  threshold: number;
}

export interface Pitch {
  /** 0 where the sound has no pitch. */
  hertz: number;
  /** How nearly the sound repeats itself, from 0 to 1. */
  clarity: number;
}

/** A shorter period wins if it is nearly as clear as the best, since every multiple of a period is one too. */
const NEARLY = 0.93;
const PERIODS_IN_FRAME = 2.5;
/** Noise is less clear than this. */
const SMEARED = 0.3;
/** Lags are looked at this many times per sample, or high notes would fall between them. */
const OVERSAMPLING = 2;

/** The top of the parabola through three neighbouring values: its place from the middle one, and its height. */
export function interpolatePeak(before: number, at: number, after: number): [offset: number, height: number] {
  const curvature = before - 2 * at + after;
  const offset = curvature < 0 ? (before - after) / (2 * curvature) : 0;
  return [offset, at - ((before - after) * offset) / 4];
}

/** Follows the pitch of one voice by McLeod and Wyvill's normalised autocorrelation. */
export class PitchTracker {
  readonly sampleRate: number;
  readonly settings: PitchSettings;
  /** @internal */
  readonly framing: CentredFraming;
  readonly #forward: FrameTransform;
  readonly #backward: FrameTransform;
  readonly #frame: Float64Array;
  readonly #power: Float64Array;
  readonly #similarity: Float64Array;

  constructor(sampleRate: number, options: Partial<PitchSettings> = {}) {
    checkSampleRate(sampleRate);
    this.sampleRate = sampleRate;
    const defaults = { lowHz: 30, highHz: Math.min(4200, sampleRate / 4), step: Math.ceil(sampleRate / 100) };
    this.settings = withDefaults("pitch", { ...defaults, threshold: 0.7 }, options);
    const { lowHz, highHz, step } = this.settings;
    checkFrequencyRange(checkPositive("the lowest pitch", lowHz), highHz, sampleRate);
    const longest = Math.ceil(sampleRate / lowHz) + 1;
    this.framing = { size: 2 * Math.ceil((PERIODS_IN_FRAME * longest) / 2), step: checkWhole("step", step, 1) };
    const size = 2 ** Math.ceil(Math.log2(this.framing.size + longest + 1));
    if (size * OVERSAMPLING > LONGEST_DFT)
      throw new RangeError(`a pitch of ${lowHz} Hz is too low to follow at ${sampleRate} Hz`);
    this.#forward = new FrameTransform(size);
    this.#backward = new FrameTransform(size * OVERSAMPLING, { complex: true });
    this.#frame = new Float64Array(this.framing.size);
    this.#power = new Float64Array(this.#forward.bins);
    this.#similarity = new Float64Array(longest * OVERSAMPLING + 1);
  }

  analyze(signal: MonoSignal): Pitch[] {
    return this.analyzeRun(wholeRun(signal, this.framing));
  }

  async *stream(source: AudioSource, options: SignalOptions = {}): AsyncGenerator<Pitch> {
    const signal = signalBlocks(openAt(source, this.sampleRate), options);
    for await (const run of frameRuns(signal, this.framing)) yield* this.analyzeRun(run);
  }

  /** @internal */
  analyzeRun({ samples, start, count }: FrameRun): Pitch[] {
    const { size, step } = this.framing;
    return Array.from({ length: count }, (_, frame) => {
      let pitch = this.#measure(samples, start + frame * step, size);
      // A pitch that glides is smeared over a frame that is long enough for the lowest.
      for (let part = 2; part <= 4 && pitch.hertz === 0 && pitch.clarity > SMEARED; part *= 2) {
        const length = Math.floor(size / part);
        pitch = this.#measure(samples, start + frame * step + ((size - length) >> 1), length);
      }
      return pitch;
    });
  }

  #measure(signal: MonoSignal, start: number, length: number): Pitch {
    const lags = Math.floor(((this.#similarity.length - 1) * length) / this.framing.size) + 1;
    const similarity = this.#similarity.subarray(0, lags);
    this.#correlate(signal, start, this.#frame.subarray(0, length), similarity);
    return this.#choosePeriod(similarity);
  }

  #correlate(signal: MonoSignal, start: number, frame: Float64Array, similarity: Float64Array): void {
    const power = this.#power;
    const inside = signal.subarray(Math.max(start, 0), Math.max(start + frame.length, 0));
    let mean = 0;
    for (let at = 0; at < inside.length; at++) mean += inside[at]!;
    mean /= inside.length;
    frame.fill(0);
    for (let at = 0, to = Math.max(-start, 0); at < inside.length; at++) frame[to++] = inside[at]! - mean;
    const { lanes, size } = this.#forward;
    this.#forward.load(0, frame, 0);
    this.#forward.run();
    for (let bin = 0; bin < power.length; bin++) power[bin] = this.#forward.power[bin * lanes]!;
    power[power.length - 1]! /= 2;
    // The power spectrum is even, so the real part of the DFT of its lower half is the autocorrelation.
    this.#backward.load(0, power, 0);
    this.#backward.run();
    const correlation = (lag: number): number => (2 * this.#backward.spectrum[2 * lanes * lag]!) / size;
    const whole = 2 * correlation(0);
    let energy = whole;
    for (let lag = 0; lag < similarity.length; lag++) {
      similarity[lag] = energy > 1e-9 * whole + 1e-20 ? (2 * correlation(lag)) / energy : 0;
      const dropped = Math.floor(lag / OVERSAMPLING);
      energy -= (frame[dropped]! ** 2 + frame[frame.length - 1 - dropped]! ** 2) / OVERSAMPLING;
    }
  }

  #choosePeriod(similarity: Float64Array): Pitch {
    const { highHz, threshold } = this.settings;
    const peaks: Pitch[] = [];
    for (let lag = similarity.findIndex((value) => value < 0); lag > 0 && lag < similarity.length - 1; lag++) {
      const value = similarity[lag]!;
      if (value <= 0 || value < similarity[lag - 1]! || value <= similarity[lag + 1]!) continue;
      const [offset, height] = interpolatePeak(similarity[lag - 1]!, value, similarity[lag + 1]!);
      const hertz = (this.sampleRate * OVERSAMPLING) / (lag + offset);
      peaks.push({ hertz, clarity: Math.min(height, 1) });
    }
    const best = peaks.reduce((most, { clarity }) => Math.max(most, clarity), 0);
    const near = peaks.filter(({ clarity }) => clarity >= NEARLY * best);
    // Ripples on the flank of the first high peak come before its top.
    const chosen = near.filter(({ hertz }) => hertz > 0.85 * near[0]!.hertz).sort((a, b) => b.clarity - a.clarity)[0];
    return chosen && chosen.clarity >= threshold && chosen.hertz <= highHz ? chosen : { hertz: 0, clarity: best };
  }
}
