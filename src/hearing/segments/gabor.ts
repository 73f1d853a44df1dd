import { checkWhole } from "../../audio/quantities.ts";
import { withDefaults } from "../settings.ts";
import { type Tensor, zeros } from "../tensor.ts";
import { enabledFilters, type GaborFilter, gaborKernels } from "./gabor-kernels.ts";

export interface GaborSettings {
  /** By default four, at 0, 45, 90 and 135 degrees. */
  filters: readonly Partial<GaborFilter>[];
  /** The size of a kernel. */
  steps: number;
  bands: number;
  /** From one position of a kernel to the next. */
  strideSteps: number;
  strideBands: number;
  gain: number;
  /** Spreads the centres of the filters at 0 degrees over the bands, and of those at 90 over the steps. */
  distribute: boolean;
  /**
   * - `pools` is [band positions, time positions, 2 polarities, filters].
   * - `flat` is [band positions × polarities, time positions × filters].
   * - `flat-by-time` is [band positions × polarities, filters × time positions].
   */
  layout: "pools" | "flat" | "flat-by-time";
  /** Fewer positions than fit keep the lowest bands and the earliest times. */
  bandPositions: number | undefined;
  timePositions: number | undefined;
}

const LAYOUTS = ["pools", "flat", "flat-by-time"];
/** What a band that is NaN counts as. */
const MISSING_LEVEL = 0.5;

function countPositions(unit: string, room: number, size: number, stride: number, wanted: number | undefined): number {
  if (checkWhole(`the ${unit} of a Gabor kernel`, size, 1) > room) {
    throw new RangeError(`a Gabor kernel of ${size} ${unit} does not fit in a segment of ${room}`);
  }
  const fitting = Math.floor((room - size) / checkWhole(`the Gabor stride in ${unit}`, stride, 1)) + 1;
  return checkWhole(`the number of Gabor positions along the ${unit}`, wanted ?? fitting, 1, fitting);
}

/** Finds edges and sweeps in a segment's mel bands. */
export class GaborBank {
  readonly settings: GaborSettings;
  /** [filters, bands, steps] */
  readonly kernels: Tensor;
  /** Of the output. */
  readonly shape: readonly number[];
  /** How many places a kernel takes along each axis. */
  readonly positions: readonly [bands: number, times: number];

  constructor(melBands: number, segmentSteps: number, given: Partial<GaborSettings>) {
    const defaults: GaborSettings = {
      filters: [0, 45, 90, 135].map((orientation) => ({ orientation })),
      ...{ steps: 8, bands: 8, strideSteps: 6, strideBands: 3, gain: 1.5, distribute: false },
      ...{ layout: "pools", bandPositions: undefined, timePositions: undefined },
    };
    this.settings = withDefaults("gabor", defaults, given);
    const { steps, bands, strideSteps, strideBands, layout, bandPositions, timePositions } = this.settings;
    if (!LAYOUTS.includes(layout)) throw new RangeError(`the Gabor layout is ${LAYOUTS.join(", ")}, not ${layout}`);
    const filters = enabledFilters(this.settings.filters);
    if (filters.length === 0) throw new RangeError("the Gabor stage needs at least one filter that is not disabled");
    const rows = countPositions("bands", melBands, bands, strideBands, bandPositions);
    const columns = countPositions("steps", segmentSteps, steps, strideSteps, timePositions);
    this.positions = [rows, columns];
    this.kernels = gaborKernels(filters, bands, steps, this.settings.distribute);
    this.shape = layout === "pools" ? [rows, columns, 2, filters.length] : [2 * rows, columns * filters.length];
  }

  /** Polarity 0 holds the positive responses, and polarity 1 the size of the negative ones. */
  apply(mel: Tensor): Tensor {
    const output = zeros(...this.shape);
    const [rows, columns] = this.positions;
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        for (let filter = 0; filter < this.kernels.shape[0]!; filter++) {
          const response = this.#correlate(mel, row, column, filter);
          output.data[this.placeOf(row, column, response < 0 ? 1 : 0, filter)] =
            this.settings.gain * Math.abs(response);
        }
      }
    }
    return output;
  }

  #correlate({ shape, data }: Tensor, row: number, column: number, filter: number): number {
    const { steps, bands, strideSteps, strideBands } = this.settings;
    let cell = filter * bands * steps;
    let sum = 0;
    for (let band = 0; band < bands; band++) {
      const first = (row * strideBands + band) * shape[1]! + column * strideSteps;
      for (let at = first; at < first + steps; at++) {
        sum += this.kernels.data[cell++]! * (Number.isNaN(data[at]) ? MISSING_LEVEL : data[at]!);
      }
    }
    return sum;
  }

  /** The index in the output of one response. */
  placeOf(row: number, column: number, polarity: number, filter: number): number {
    const { layout } = this.settings;
    const [filters, columns] = [this.kernels.shape[0]!, this.positions[1]];
    if (layout === "pools") return ((row * columns + column) * 2 + polarity) * filters + filter;
    const across = layout === "flat" ? column * filters + filter : filter * columns + column;
    return (2 * row + polarity) * columns * filters + across;
  }
}

/** The step to a neighbour, in band and time positions, for filters taken to lie at 0, 45, 90 and 135 degrees. */
const NEIGHBOURS = [
  [1, 0],
  [1, -1],
  [0, 1],
  [1, 1],
] as const;

export function checkNeighbourShape(shape: readonly number[]): void {
  if (shape.length !== 4) throw new RangeError('neighbour inhibition needs the Gabor layout "pools"');
  if (shape[3]! > NEIGHBOURS.length) {
    throw new RangeError(`neighbour inhibition takes at most ${NEIGHBOURS.length} Gabor filters, not ${shape[3]}`);
  }
}

/** Inhibits each unit by the stronger of the same unit in the two pools that lie across its filter's crests. */
export function neighbourInhibition({ shape, data }: Tensor, strength: number): Tensor {
  checkNeighbourShape(shape);
  const [rows, columns, polarities, filters] = shape as [number, number, number, number];
  const units = polarities * filters;
  const outputAt = (row: number, column: number, unit: number): number =>
    row >= 0 && row < rows && column >= 0 && column < columns ? data[(row * columns + column) * units + unit]! : 0;
  const inhibition = data.map((_, at) => {
    const [pool, unit] = [Math.floor(at / units), at % units];
    const [row, column] = [Math.floor(pool / columns), pool % columns];
    const [up, later] = NEIGHBOURS[unit % filters]!;
    return strength * Math.max(outputAt(row + up, column + later, unit), outputAt(row - up, column - later, unit));
  });
  return { shape, data: inhibition };
}
