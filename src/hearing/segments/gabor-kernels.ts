import { withDefaults } from "../settings.ts";
import { type Tensor, tabulate, zeros } from "../tensor.ts";

/** Lengths are in half sizes of the kernel. A length of 0 stands for its default. */
export interface GaborFilter {
  /** In degrees. At 0 the wave runs along frequency, at 90 along time. */
  orientation: number;
  wavelength: number;
  /** The spread of the envelope along the crests, and across them. */
  sigmaWidth: number;
  sigmaLength: number;
  /** In radians. */
  phase: number;
  /** Zeroes the corners. */
  circleEdge: boolean;
  /** A ring in place of a wave. */
  circular: boolean;
  disabled: boolean;
}

const LENGTHS = { wavelength: 2, sigmaWidth: 0.5, sigmaLength: 0.5 };

export function enabledFilters(given: readonly Partial<GaborFilter>[]): GaborFilter[] {
  const defaults: GaborFilter = {
    ...LENGTHS,
    orientation: 0,
    phase: 0,
    circleEdge: true,
    circular: false,
    disabled: false,
  };
  const filters = given.map((filter) => withDefaults("a Gabor filter", defaults, filter));
  for (const filter of filters) {
    for (const name of ["wavelength", "sigmaWidth", "sigmaLength"] as const) filter[name] ||= LENGTHS[name];
  }
  return filters.filter(({ disabled }) => !disabled);
}

function heightAt(filter: GaborFilter, time: number, band: number): number {
  const { orientation, wavelength, sigmaWidth, sigmaLength, phase } = filter;
  const falloff = (distance: number, sigma: number): number => (distance * distance) / (2 * sigma * sigma);
  if (filter.circular) {
    const [a, b] = [falloff(time, sigmaWidth), falloff(band, sigmaWidth)];
    return -Math.sqrt(a + b) * Math.sin((2 * Math.PI * a * b) / wavelength);
  }
  if (filter.circleEdge && Math.hypot(time, band) > 1) return 0;
  const angle = (orientation * Math.PI) / 180;
  const along = time * Math.cos(angle) - band * Math.sin(angle);
  const across = time * Math.sin(angle) + band * Math.cos(angle);
  const envelope = Math.exp(-falloff(along, sigmaWidth) - falloff(across, sigmaLength));
  return envelope * Math.sin((2 * Math.PI * across) / wavelength + phase);
}

/** Makes the positive cells sum to 1 and the negative ones to −1. */
function balance(cells: Float64Array): Float64Array {
  const positive = cells.reduce((sum, cell) => sum + Math.max(cell, 0), 0);
  const negative = cells.reduce((sum, cell) => sum + Math.max(-cell, 0), 0);
  return cells.map((cell) => (cell === 0 ? 0 : cell / (cell > 0 ? positive : negative)));
}

/** [filters, bands, steps] */
export function gaborKernels(
  filters: readonly GaborFilter[],
  bands: number,
  steps: number,
  distribute: boolean,
): Tensor {
  const kernels = zeros(filters.length, bands, steps);
  for (const [index, filter] of filters.entries()) {
    const alike = filters.filter(({ orientation }) => orientation === filter.orientation);
    const share = (orientation: number): number =>
      distribute && !filter.circular && filter.orientation === orientation
        ? (alike.indexOf(filter) + 1) / (alike.length + 1)
        : 0.5;
    const [centreBand, centreStep] = [(bands - 1) * share(0), (steps - 1) * share(90)];
    const cells = tabulate(bands, steps, (band, step) =>
      heightAt(filter, (step - centreStep) / (steps / 2), (band - centreBand) / (bands / 2)),
    );
    kernels.data.set(balance(cells.data), index * bands * steps);
  }
  return kernels;
}
