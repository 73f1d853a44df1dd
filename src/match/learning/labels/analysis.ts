import { resample } from "../../../audio/resample/resample.ts";
import { take, withChannels } from "../../../audio/shaping.ts";
import type { AudioSource } from "../../../audio/stream.ts";
import { cepstralTable, MelSpectrogram, powerToDecibels } from "../../../hearing/mel-spectrogram.ts";
import { signalBlocks } from "../../../hearing/signal.ts";
import { multiplyRows, type Tensor, tabulate } from "../../../hearing/tensor.ts";
import type { Random } from "../../../neural/random.ts";

/** How a sound becomes a fixed number of features. A model holds these, so that it hears as it did when it learned. */
export interface AnalysisSettings {
  sampleRate: number;
  /** Of a frame, and between frames, in samples. */
  size: number;
  step: number;
  bands: number;
  lowHz: number;
  highHz: number;
  /** Cepstral coefficients for each slice of time. */
  coefficients: number;
  slices: number;
  /** What is this far below the loudest frame is cut from both ends. */
  trimDb: number;
  /** What is this far below the loudest band counts as silence. */
  rangeDb: number;
  /** How much is heard, from where the sound starts. */
  seconds: number;
}

export function analysisFor(sampleRate: number): AnalysisSettings {
  const rate = Math.min(Math.max(sampleRate, 8000), 32_000);
  const size = 2 ** Math.round(Math.log2(0.032 * rate));
  const fixed = { bands: 32, lowHz: 40, coefficients: 14, slices: 10, trimDb: 30, rangeDb: 60, seconds: 10 };
  return { sampleRate: rate, size, step: Math.round(rate / 100), highHz: 0.475 * rate, ...fixed };
}

export const featureCount = ({ coefficients, slices, bands }: AnalysisSettings): number =>
  coefficients * slices + 3 * bands + 1;

/** -80 dB: what comes before the first such sample is not heard. */
const SILENCE = 1e-4;
const LONGEST_WAIT_SECONDS = 600;

/** Describes sounds of any length, level and sample rate by the same number of features. */
export class Analysis {
  readonly settings: AnalysisSettings;
  readonly #spectrogram: MelSpectrogram;
  readonly #cosines: Tensor;

  constructor(settings: AnalysisSettings) {
    const { sampleRate, size, step, bands, lowHz, highHz, coefficients } = settings;
    this.settings = settings;
    this.#spectrogram = new MelSpectrogram(sampleRate, { size, step, bands, lowHz, highHz, scale: "htk" });
    this.#cosines = cepstralTable(coefficients, bands);
  }

  /** The power in each mel band and frame. It closes the source. */
  async listen(source: AudioSource): Promise<Tensor> {
    const { sampleRate, seconds, size } = this.settings;
    const mono = take(resample(withChannels(source, 1), sampleRate), LONGEST_WAIT_SECONDS * sampleRate);
    const signal = new Float32Array(Math.ceil(seconds * sampleRate) + size);
    let length = 0;
    for await (const block of signalBlocks(mono)) {
      const start = length > 0 ? 0 : block.findIndex((sample) => Math.abs(sample) > SILENCE);
      if (start < 0) continue;
      const part = block.subarray(start, start + signal.length - length);
      signal.set(part, length);
      length += part.length;
      if (length === signal.length) break;
    }
    if (length === 0) throw new RangeError("it is silent");
    return this.#spectrogram.analyze(signal.subarray(0, Math.max(length, size)));
  }

  /** With `random`, the features of another take that might have been: cut, paced and coloured a little differently. */
  describe(power: Tensor, random?: Random): Float32Array {
    const { bands, slices, rangeDb, trimDb } = this.settings;
    const vary = (spread: number): number => random?.around(spread) ?? 0;
    const [first, end] = loudPart(power, trimDb + vary(12), vary(0.06), vary(0.06));
    const peak = power.data.reduce((most, value) => Math.max(most, value), 1e-20);
    const decibels = powerToDecibels(power, { reference: peak, least: 1e-20, range: rangeDb + vary(10) });
    const [shift, tilt, pace] = [vary(0.6), vary(5), 2 ** vary(0.35)];
    const levels = tabulate(bands, end - first, (band, frame) => {
      const from = Math.min(Math.max(band + shift, 0), bands - 1);
      const levelAt = (row: number): number => decibels.data[row * power.shape[1]! + first + frame]!;
      const share = from % 1;
      return (1 - share) * levelAt(Math.floor(from)) + share * levelAt(Math.ceil(from)) + tilt * (band / bands - 0.5);
    });
    const edgeOf = (slice: number): number => (end - first) * (slice / slices) ** pace;
    const sliced = tabulate(bands, slices, (band, slice) =>
      meanBetween(rowOf(levels, band), edgeOf(slice), edgeOf(slice + 1)),
    );
    const summaries = Array.from({ length: bands }, (_, band) => summarize(rowOf(levels, band))).flat();
    return Float32Array.from([
      ...multiplyRows(this.#cosines, sliced).data,
      ...summaries,
      Math.log(end - first) + vary(0.2),
    ]);
  }
}

const rowOf = ({ shape, data }: Tensor, row: number): Float64Array =>
  data.subarray(row * shape[1]!, (row + 1) * shape[1]!);

/** The frames from the first to the last that is within `range` dB of the loudest, each end moved by a share of them. */
function loudPart(power: Tensor, range: number, moveStart: number, moveEnd: number): [first: number, end: number] {
  const [bands, frames] = power.shape as [number, number];
  const totals = new Float64Array(frames);
  for (let band = 0; band < bands; band++) {
    for (let frame = 0; frame < frames; frame++) totals[frame]! += power.data[band * frames + frame]!;
  }
  const least = totals.reduce((most, total) => Math.max(most, total)) * 10 ** (-range / 10);
  const [first, last] = [totals.findIndex((total) => total >= least), totals.findLastIndex((total) => total >= least)];
  const moved = (frame: number, share: number): number =>
    Math.min(Math.max(frame + Math.round(share * (last - first)), 0), frames - 1);
  return [moved(first, moveStart), moved(last, moveEnd) + 1];
}

/** Frames at the edges count for the part of them that lies between. */
function meanBetween(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let at = Math.floor(from); at < Math.min(to, values.length); at++) {
    sum += values[at]! * (Math.min(to, at + 1) - Math.max(from, at));
  }
  return sum / (to - from);
}

/** What holds of a band whenever it happens: its mean, its peak and how fast it changes. */
function summarize(levels: Float64Array): number[] {
  let [peak, change] = [levels[0]!, 0];
  for (let at = 1; at < levels.length; at++) {
    peak = Math.max(peak, levels[at]!);
    change += Math.abs(levels[at]! - levels[at - 1]!);
  }
  return [meanBetween(levels, 0, levels.length), peak, change / levels.length];
}
