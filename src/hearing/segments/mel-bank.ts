import { checkWhole } from "../../audio/quantities.ts";
import type { Band } from "../dft/kernel.ts";
import { checkFrequencyRange, withDefaults } from "../settings.ts";
import { type Tensor, zeros } from "../tensor.ts";

export interface MelSettings {
  bands: number;
  lowHz: number;
  /** 8000 by default, or half the sample rate if that is less. */
  highHz: number;
  /** Added before the logarithm. */
  logOffset: number;
  /** Stands for the logarithm of exactly 0. It is no floor. */
  logOfZero: number;
  /** Maps the levels from `normalLow` to `normalHigh` onto 0 to 1, and clamps the rest. */
  normalize: boolean;
  normalLow: number;
  normalHigh: number;
}

export const MOST_BANDS = 4096;

const toMel = (hertz: number): number => 1127 * Math.log(1 + hertz / 700);
const toHertz = (mel: number): number => 700 * (Math.exp(mel / 1127) - 1);

/** Triangles of height 1 over whole bins. */
export class MelBank {
  readonly settings: MelSettings;
  /** Band m rises from edge m to edge m + 1, and falls to edge m + 2. */
  readonly edgesHz: readonly number[];
  readonly edgeBins: readonly number[];
  readonly filters: readonly Band[];
  /** The bands whose first two edges share a bin. With `compatible` they are NaN. */
  readonly narrowBands: readonly number[];

  constructor(sampleRate: number, windowSamples: number, given: Partial<MelSettings> | undefined, compatible: boolean) {
    const defaults = { bands: 32, lowHz: 0, highHz: Math.min(8000, sampleRate / 2), logOffset: 0, logOfZero: -10 };
    this.settings = withDefaults(
      "mel",
      { ...defaults, normalize: false as boolean, normalLow: -6, normalHigh: 4 },
      given,
    );
    const { bands, lowHz, highHz, logOffset, normalLow, normalHigh } = this.settings;
    checkWhole("the number of bands", bands, 1, MOST_BANDS);
    checkFrequencyRange(lowHz, highHz, sampleRate);
    if (logOffset < 0) throw new RangeError(`logOffset of mel must be at least 0, not ${logOffset}`);
    if (normalHigh <= normalLow)
      throw new RangeError(`normalHigh (${normalHigh}) must be above normalLow (${normalLow})`);
    const spacing = (toMel(highHz) - toMel(lowHz)) / (bands + 1);
    this.edgesHz = Array.from({ length: bands + 2 }, (_, edge) => toHertz(toMel(lowHz) + edge * spacing));
    // With an odd window, the formula puts half the sample rate one past the last bin.
    const lastBin = Math.floor(windowSamples / 2);
    this.edgeBins = this.edgesHz.map((hertz) =>
      Math.min(Math.floor(((windowSamples + 1) * hertz) / sampleRate), lastBin),
    );
    this.filters = Array.from({ length: bands }, (_, band) => {
      const [low, peak, high] = this.edgeBins.slice(band) as [number, number, number];
      const weights = new Float64Array(high - low + 1).map((_, at) =>
        low + at <= peak ? at / (peak - low) : (high - low - at) / (high - peak),
      );
      if (!compatible) weights[peak - low] = 1;
      return { firstBin: low, weights };
    });
    this.narrowBands = [...this.filters.keys()].filter((band) => this.edgeBins[band] === this.edgeBins[band + 1]);
  }

  /** From [bins, steps] of power to [bands, steps] of natural logarithms. Later steps than `validSteps` stay 0. */
  apply({ shape, data: power }: Tensor, validSteps: number = shape[1]!): Tensor {
    const { bands, logOffset, logOfZero, normalize, normalLow, normalHigh } = this.settings;
    const steps = shape[1]!;
    const mel = zeros(bands, steps);
    for (let band = 0; band < bands; band++) {
      const { firstBin, weights } = this.filters[band]!;
      for (let step = 0; step < validSteps; step++) {
        let sum = logOffset;
        for (let at = 0; at < weights.length; at++) sum += weights[at]! * power[(firstBin + at) * steps + step]!;
        const level = sum === 0 ? logOfZero : Math.log(sum);
        mel.data[band * steps + step] = normalize
          ? Math.min(Math.max((level - normalLow) / (normalHigh - normalLow), 0), 1)
          : level;
      }
    }
    return mel;
  }
}
