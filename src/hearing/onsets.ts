import { checkRange } from "../audio/quantities.ts";
import type { AudioSource } from "../audio/stream.ts";
import { MelSpectrogram } from "./mel-spectrogram.ts";
import { checkPositive, withDefaults } from "./settings.ts";
import type { SignalOptions } from "./signal.ts";
import type { MonoSignal, Tensor } from "./tensor.ts";

export interface OnsetSettings {
  /** By how many decibels, on average over the bands, a rise must stand out from those around it. */
  threshold: number;
  /** The least time between two onsets. */
  gapMs: number;
}

export interface Onset {
  seconds: number;
  /** The mean rise over the bands, in decibels. */
  strength: number;
}

const STEP_SECONDS = 0.005;
const STEPS_IN_WINDOW = 6;
const BANDS = 48;
/** A frame is compared with the loudest of these earlier ones, which evens out noise and the ripple of low notes. */
const [NEAREST_LAG, FARTHEST_LAG] = [2, 7];
/** Power under this share of the recent peak is not heard. The peak fades by 3 dB a second. */
const MASKED = 1e-5;
const PEAK_FADE = 0.5 ** STEP_SECONDS;
const INAUDIBLE = 1e-9;
const CONTEXT_STEPS = 20;

/** For each frame, how much its bands have risen, and its whole power. */
class Novelty {
  readonly rises: number[] = [];
  readonly powers: number[] = [];
  readonly #history = new Float64Array(FARTHEST_LAG * BANDS);
  #peak = 0;

  add({ shape, data }: Tensor): void {
    const frames = shape[1]!;
    const bands = new Float64Array(BANDS);
    for (let frame = 0; frame < frames; frame++) {
      for (let band = 0; band < BANDS; band++) bands[band] = data[band * frames + frame]!;
      this.#peak = Math.max(this.#peak * PEAK_FADE, ...bands);
      this.rises.push(this.#riseOf(bands));
      this.powers.push(bands.reduce((sum, power) => sum + power));
      this.#history.copyWithin(BANDS, 0).set(bands);
    }
  }

  #riseOf(bands: Float64Array): number {
    const floor = Math.max(this.#peak * MASKED, INAUDIBLE);
    let sum = 0;
    for (let band = 0; band < BANDS; band++) {
      let before = floor;
      for (let lag = NEAREST_LAG; lag <= FARTHEST_LAG; lag++)
        before = Math.max(before, this.#history[(lag - 1) * BANDS + band]!);
      if (bands[band]! > before) sum += 10 * Math.log10(bands[band]! / before);
    }
    return sum / BANDS;
  }
}

/** Finds where notes and hits start, as peaks in the rise of mel bands. */
export class OnsetDetector {
  readonly settings: OnsetSettings;
  readonly #spectrogram: MelSpectrogram;

  constructor(sampleRate: number, options: Partial<OnsetSettings> = {}) {
    this.settings = withDefaults("onsets", { threshold: 1, gapMs: 50 }, options);
    checkPositive("threshold", this.settings.threshold);
    checkRange("gapMs", this.settings.gapMs, 0, 10_000);
    const step = Math.ceil(sampleRate * STEP_SECONDS);
    const window = STEPS_IN_WINDOW * step;
    const size = 2 ** Math.ceil(Math.log2(window));
    this.#spectrogram = new MelSpectrogram(sampleRate, {
      size,
      window,
      step,
      bands: BANDS,
      highHz: Math.min(16_000, sampleRate / 2),
    });
  }

  analyze(signal: MonoSignal): Onset[] {
    const novelty = new Novelty();
    novelty.add(this.#spectrogram.analyze(signal));
    return this.#pick(novelty);
  }

  /** Keeps two numbers per 5 ms of the source, and none of its audio. */
  async read(source: AudioSource, options: SignalOptions = {}): Promise<Onset[]> {
    const novelty = new Novelty();
    for await (const frames of this.#spectrogram.stream(source, options)) novelty.add(frames);
    return this.#pick(novelty);
  }

  #pick({ rises, powers }: Novelty): Onset[] {
    const stepSeconds = this.#spectrogram.settings.step / this.#spectrogram.sampleRate;
    const gap = Math.ceil(this.settings.gapMs / 1000 / stepSeconds);
    const around = (frame: number, reach: number): number[] =>
      rises.slice(Math.max(frame - reach, 0), frame + reach + 1);
    const onsets: Onset[] = [];
    for (let frame = 0; frame < rises.length; frame++) {
      const strength = rises[frame]!;
      if (strength < this.settings.threshold || around(frame, gap).some((rise) => rise > strength)) continue;
      const context = around(frame, CONTEXT_STEPS).sort((a, b) => a - b);
      if (strength < 2 * context[context.length >> 1]! + this.settings.threshold) continue;
      // A sound that is cut off clicks, which is a rise in most bands, but it leaves nothing behind.
      const [before, after] = [powers[frame - STEPS_IN_WINDOW] ?? 0, powers[frame + STEPS_IN_WINDOW] ?? 0];
      if (after < before / 10) continue;
      onsets.push({ seconds: frame * stepSeconds, strength });
      frame += gap;
    }
    return onsets;
  }
}
