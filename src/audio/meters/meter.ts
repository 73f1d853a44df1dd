import { checkFormat, toDecibels } from "../quantities.ts";
import { blocks } from "../reading.ts";
import { type AudioSource, capacity, openStream, type StreamFormat } from "../stream.ts";
import { KWeighting } from "./k-weighting.ts";
import { TruePeakDetector } from "./true-peak.ts";

/** Levels over all that was measured. Silence is `-Infinity`. */
export interface Levels {
  /** The largest sample, in dBFS. */
  peak: number;
  /** The largest value between the samples too, in dBTP. */
  truePeak: number;
  /** Gated loudness in LUFS. It needs at least 400 ms. */
  integrated: number;
  /** The loudest 400 ms, in LUFS. */
  maxMomentary: number;
  /** The loudest 3 s, in LUFS. */
  maxShortTerm: number;
}

// Loudness is updated in steps of 100 ms.
const MOMENTARY_STEPS = 4;
const SHORT_TERM_STEPS = 30;
const ABSOLUTE_GATE = -70;
const RELATIVE_GATE = -10;

/** By channel count, in WAV order: surround channels count more, and the low-frequency channel not at all. */
const WEIGHTS: Record<number, readonly number[]> = {
  4: [1, 1, 1.41, 1.41],
  5: [1, 1, 1, 1.41, 1.41],
  6: [1, 1, 1, 0, 1.41, 1.41],
  7: [1, 1, 1, 0, 1, 1.41, 1.41],
  8: [1, 1, 1, 0, 1, 1, 1.41, 1.41],
};

function toLoudness(power: number): number {
  return 10 * Math.log10(power) - 0.691;
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function meanLoudness(powers: readonly number[]): number {
  return powers.length === 0 ? -Infinity : toLoudness(total(powers) / powers.length);
}

/** Peak and loudness by ITU-R BS.1770, of blocks as they pass. */
export class Meter implements Levels {
  maxMomentary: number = -Infinity;
  maxShortTerm: number = -Infinity;
  readonly #filters: KWeighting[];
  readonly #truePeak: TruePeakDetector;
  readonly #stepFrames: number;
  readonly #recentPowers: number[] = [];
  readonly #audiblePowers: number[] = [];
  #peak = 0;
  #energy = 0;
  #framesInStep = 0;

  constructor(format: StreamFormat) {
    const { sampleRate, channels } = checkFormat(format);
    this.#filters = Array.from({ length: channels }, () => new KWeighting(sampleRate));
    this.#truePeak = new TruePeakDetector(channels);
    this.#stepFrames = Math.ceil(sampleRate / 10);
  }

  /** Measures a block of interleaved frames. */
  add(block: Float32Array): void {
    const channels = this.#filters.length;
    const frames = capacity(block, channels);
    let peak = this.#peak;
    for (let i = 0; i < block.length; i++) peak = Math.max(peak, Math.abs(block[i]!));
    this.#peak = peak;
    this.#truePeak.add(block, frames);
    for (let start = 0; start < frames; ) {
      const end = Math.min(frames, start + this.#stepFrames - this.#framesInStep);
      for (let channel = 0; channel < channels; channel++) {
        const energy = this.#filters[channel]!.energy(block, start * channels + channel, end * channels, channels);
        this.#energy += (WEIGHTS[channels]?.[channel] ?? 1) * energy;
      }
      this.#framesInStep += end - start;
      if (this.#framesInStep === this.#stepFrames) this.#finishStep();
      start = end;
    }
  }

  get peak(): number {
    return toDecibels(this.#peak);
  }

  get truePeak(): number {
    return toDecibels(this.#truePeak.peak);
  }

  /** The loudness of the last 400 ms, in LUFS. */
  get momentary(): number {
    return toLoudness(this.#powerOver(MOMENTARY_STEPS));
  }

  /** The loudness of the last 3 s, in LUFS. */
  get shortTerm(): number {
    return toLoudness(this.#powerOver(SHORT_TERM_STEPS));
  }

  get integrated(): number {
    const gate = meanLoudness(this.#audiblePowers) + RELATIVE_GATE;
    return meanLoudness(this.#audiblePowers.filter((power) => toLoudness(power) > gate));
  }

  #powerOver(steps: number): number {
    return total(this.#recentPowers.slice(-steps)) / steps;
  }

  #finishStep(): void {
    const recent = this.#recentPowers;
    if (recent.push(this.#energy / this.#stepFrames) > SHORT_TERM_STEPS) recent.shift();
    this.#energy = this.#framesInStep = 0;
    const momentary = this.momentary;
    if (recent.length >= MOMENTARY_STEPS && momentary > ABSOLUTE_GATE) {
      this.#audiblePowers.push(this.#powerOver(MOMENTARY_STEPS));
    }
    this.maxMomentary = Math.max(this.maxMomentary, momentary);
    this.maxShortTerm = Math.max(this.maxShortTerm, this.shortTerm);
  }
}

/** Reads a source to its end and gives its levels. */
export async function measure(source: AudioSource): Promise<Levels> {
  const stream = openStream(source);
  if (stream.frames === Infinity) throw new RangeError("an endless stream cannot be measured: give it a length first");
  const meter = new Meter(stream);
  for await (const block of blocks(stream)) meter.add(block);
  const { peak, truePeak, integrated, maxMomentary, maxShortTerm } = meter;
  return { peak, truePeak, integrated, maxMomentary, maxShortTerm };
}
