import { checkSampleRate } from "../audio/pcm/format.ts";
import { checkWhole } from "../audio/quantities.ts";
import type { AudioSource } from "../audio/stream.ts";
import { hann } from "./dft/dft.ts";
import { FrameTransform, LONGEST_DFT } from "./dft/frame-transform.ts";
import { type FrameRun, frameRuns, wholeRun } from "./frames.ts";
import { type MelScale, melEdges, triangles } from "./mel-filters.ts";
import { MOST_BANDS } from "./segments/mel-bank.ts";
import { checkFrequencyRange, checkPositive, withDefaults } from "./settings.ts";
import { openAt, type SignalOptions, signalBlocks } from "./signal.ts";
import { type MonoSignal, multiplyRows, type Tensor, tabulate, zeros } from "./tensor.ts";

/** Sizes are in samples. The defaults are librosa's. */
export interface MelSpectrogramSettings {
  size: number;
  step: number;
  /** The length of the Hann window, which is centred in the frame. `size` by default. */
  window: number;
  bands: number;
  lowHz: number;
  highHz: number;
  scale: MelScale;
}

/** Power in mel bands, frame by frame, as librosa computes it. Frame t is centred on sample t × `step`. */
export class MelSpectrogram {
  readonly sampleRate: number;
  readonly settings: MelSpectrogramSettings;
  /** Band m rises from edge m to edge m + 1, and falls to edge m + 2. */
  readonly edgesHz: readonly number[];
  /** The bands that lie between two bins, and so stay 0. */
  readonly emptyBands: readonly number[];
  readonly #transform: FrameTransform;

  constructor(sampleRate: number, options: Partial<MelSpectrogramSettings> = {}) {
    checkSampleRate(sampleRate);
    this.sampleRate = sampleRate;
    const sizes = { size: 2048, step: 512, window: options.size ?? 2048, bands: 128 };
    const defaults: MelSpectrogramSettings = { ...sizes, lowHz: 0, highHz: sampleRate / 2, scale: "slaney" };
    this.settings = withDefaults("the mel spectrogram", defaults, options);
    const { size, step, window, bands, lowHz, highHz, scale } = this.settings;
    checkWhole("the samples in a frame", size, 2, LONGEST_DFT);
    checkWhole("the samples in a step", step, 1);
    checkWhole(`the samples in the window of a frame of ${size}`, window, 2, size);
    checkWhole("the number of bands", bands, 1, MOST_BANDS);
    checkFrequencyRange(lowHz, highHz, sampleRate);
    if (scale !== "slaney" && scale !== "htk") throw new RangeError(`the mel scale is slaney or htk, not ${scale}`);
    this.edgesHz = melEdges(bands, lowHz, highHz, scale);
    const filters = triangles(this.edgesHz, sampleRate, size, "area");
    this.emptyBands = [...filters.keys()].filter((band) => !filters[band]!.weights.some(Boolean));
    const centred = new Float64Array(size);
    centred.set(hann(window), Math.floor((size - window) / 2));
    this.#transform = new FrameTransform(size, { window: centred, bands: filters });
  }

  /** [bands, frames] */
  analyze(signal: MonoSignal): Tensor {
    return this.analyzeRun(wholeRun(signal, this.settings));
  }

  /** What `analyze` gives, for a source of any length, a few frames at a time. */
  async *stream(source: AudioSource, options: SignalOptions = {}): AsyncGenerator<Tensor> {
    const signal = signalBlocks(openAt(source, this.sampleRate), options);
    for await (const run of frameRuns(signal, this.settings)) yield this.analyzeRun(run);
  }

  /** @internal The power in each band, or in each bin. */
  analyzeRun({ samples, start, count }: FrameRun, of: "bands" | "power" = "bands"): Tensor {
    const { lanes, [of]: result } = this.#transform;
    const rows = result.length / lanes;
    const output = zeros(rows, count);
    const take = (frame: number, lane: number): void => {
      for (let row = 0; row < rows; row++) output.data[row * count + frame] = result[row * lanes + lane]!;
    };
    this.#transform.each(samples, count, (frame) => start + frame * this.settings.step, take);
    return output;
  }
}

export interface DecibelOptions {
  /** The power that is 0 dB. */
  reference?: number;
  /** Less power counts as this. */
  least?: number;
  /** How far below the peak the floor lies: 80 dB by default, and `Infinity` for none. */
  range?: number;
  /** The highest power of the whole, where the tensor is only a part of it. */
  peak?: number;
}

export function powerToDecibels({ shape, data }: Tensor, options: DecibelOptions = {}): Tensor {
  const { reference = 1, least = 1e-10, range = 80, peak = data.reduce((a, b) => Math.max(a, b), 0) } = options;
  if (!(range >= 0)) throw new RangeError(`range must be at least 0 dB, not ${range}`);
  const floor = Math.max(checkPositive("least", least), peak * 10 ** (-range / 10));
  const zero = 10 * Math.log10(Math.max(reference, least));
  const levels = new Float64Array(data.length);
  for (let at = 0; at < data.length; at++) levels[at] = (10 / Math.LN10) * Math.log(Math.max(data[at]!, floor)) - zero;
  return { shape, data: levels };
}

/** The first rows of the orthonormal DCT-II. */
export function cepstralTable(coefficients: number, bands: number): Tensor {
  checkWhole(`the number of coefficients from ${bands} bands`, coefficients, 1, bands);
  return tabulate(
    coefficients,
    bands,
    (row, band) => Math.sqrt((row === 0 ? 1 : 2) / bands) * Math.cos((Math.PI * row * (band + 0.5)) / bands),
  );
}

/** From [bands, frames] in decibels to [coefficients, frames]. */
export function mfcc(decibels: Tensor, coefficients: number = Math.min(20, decibels.shape[0]!)): Tensor {
  return multiplyRows(cepstralTable(coefficients, decibels.shape[0]!), decibels);
}

/** How many frames to each side a delta looks. */
export const DELTA_REACH = 4;
const DELTA_DIVISOR = 60;

/** The slope of each row over nine frames. The first and last four frames repeat the nearest whole one. */
export function deltas({ shape, data }: Tensor): Tensor {
  const [rows, frames] = shape as [number, number];
  if (frames <= 2 * DELTA_REACH) throw new RangeError(`deltas need at least 9 frames, but there are ${frames}`);
  return tabulate(rows, frames, (row, frame) => {
    const centre = row * frames + Math.min(Math.max(frame, DELTA_REACH), frames - 1 - DELTA_REACH);
    let sum = 0;
    for (let reach = 1; reach <= DELTA_REACH; reach++) sum += reach * (data[centre + reach]! - data[centre - reach]!);
    return sum / DELTA_DIVISOR;
  });
}
