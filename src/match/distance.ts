import { hann } from "../hearing/dft/dft.ts";
import { FrameTransform } from "../hearing/dft/frame-transform.ts";
import { melEdges, triangles } from "../hearing/mel-filters.ts";
import { SAMPLE_RATE } from "../song/parameters.ts";
import type { Random } from "./random.ts";

/** Short frames hear the attack, and long ones the partials. `glances` is how many frames a sketch looks at. */
const RESOLUTIONS = [
  { size: 256, bands: 18, glances: 48 },
  { size: 1024, bands: 56, glances: 28 },
  { size: 4096, bands: 150, glances: 16 },
];
const HIGHEST_HZ = 17_000;
/** What is this far below the recording's loudest band counts as silence. */
const RANGE_DB = 60;
/** Frames are transformed, and their cells lie, in groups of this many. */
const LANES = 4;

/** Turns frames into levels in decibels. One serves any number of comparisons. */
export class Ear {
  readonly scales: { transform: FrameTransform; centresHz: number[] }[];

  constructor() {
    this.scales = RESOLUTIONS.map(({ size, bands }) => {
      // The first band is centred on 0 Hz, so that an offset is heard too.
      const centresHz = melEdges(bands - 1, 0, HIGHEST_HZ, "htk");
      const filters = triangles([-centresHz[1]!, ...centresHz], SAMPLE_RATE, size, "height");
      // A sine of amplitude 1 is then at about 0 dB.
      const window = hann(size).map((weight) => (3.27 * weight) / size);
      const transform = new FrameTransform(size, { precision: "single", window, bands: filters, decibels: true });
      return { transform, centresHz: centresHz.slice(0, -1) };
    });
  }

  /** Writes a sheet's cells to `levels`, raised by `gain` and no lower than `floor`. */
  listen(
    scale: number,
    signal: Float32Array,
    centres: readonly number[],
    gain: number,
    floor: number,
    levels: Float32Array,
  ): void {
    const { transform } = this.scales[scale]!;
    transform.scaling.set([gain, floor]);
    for (let frame = 0; frame < centres.length; frame += LANES) {
      for (let lane = 0; lane < LANES; lane++) {
        transform.load(lane, signal, (centres[frame + lane] ?? -transform.size) - transform.size / 2);
      }
      transform.run();
      levels.set(transform.bands, (frame / LANES) * transform.bands.length);
    }
  }
}

/** The frames of one resolution, and where their cells lie among all. */
export interface Sheet {
  centres: number[];
  centresHz: readonly number[];
  floor: number;
  first: number;
  end: number;
}

const countCells = (frames: number, bands: number): number => LANES * Math.ceil(frames / LANES) * bands;

export function cellOf({ first, centresHz }: Sheet, frame: number, band: number): number {
  return first + (Math.floor(frame / LANES) * centresHz.length + band) * LANES + (frame % LANES);
}

interface Frames {
  centres: number[];
  /** The samples that each stands for. */
  spans: number[];
}

function allFrames(length: number, size: number): Frames {
  const centres = Array.from({ length: Math.ceil((2 * length) / size) }, (_, frame) => (frame * size) / 2);
  return { centres, spans: centres.map(() => size / 2) };
}

/** One frame from each of `count` stretches, which are shortest at the start, where a sound changes fastest. */
function someFrames(length: number, size: number, count: number, random: Random): Frames {
  const all = allFrames(length, size);
  const spare = all.centres.length - count;
  if (spare <= 0) return all;
  const edges = Array.from({ length: count + 1 }, (_, at) => at + Math.round(spare * (at / count) ** 2));
  const stretches = edges.slice(1).map((end, at) => all.centres.slice(edges[at], end));
  return {
    centres: stretches.map((each) => random.pick(each)!),
    spans: stretches.map((each) => (each.length * size) / 2),
  };
}

export function energyOf(samples: Float32Array): number {
  return samples.reduce((sum, sample) => sum + sample * sample, 0);
}

/**
 * Compares sounds with a recording: at equal energy, the difference in decibels between their mel spectrograms at three
 * resolutions, summed over all cells and divided by the number in which the recording is audible. What a sound adds in
 * the recording's silence therefore always costs.
 */
export class Comparison {
  readonly sheets: Sheet[] = [];
  /** The recording's level in each cell. */
  readonly levels: Float32Array;
  readonly weights: Float32Array;
  readonly #ear: Ear;
  readonly #recording: Float32Array;
  readonly #energy: number;

  /** With `sketchOf`, it looks at a random few of that comparison's frames, and estimates it at a fraction of the cost. */
  constructor(ear: Ear, recording: Float32Array, sketchOf?: { whole: Comparison; random: Random }) {
    this.#ear = ear;
    this.#recording = recording;
    this.#energy = sketchOf ? sketchOf.whole.#energy : energyOf(recording);
    const frames = RESOLUTIONS.map(({ size, glances }) =>
      sketchOf ? someFrames(recording.length, size, glances, sketchOf.random) : allFrames(recording.length, size),
    );
    const cells = frames.reduce(
      (sum, { centres }, scale) => sum + countCells(centres.length, RESOLUTIONS[scale]!.bands),
      0,
    );
    this.levels = new Float32Array(cells);
    this.weights = new Float32Array(cells);
    for (const [scale, each] of frames.entries()) this.#addSheet(each, sketchOf?.whole.sheets[scale]?.floor);
  }

  sketch(random: Random): Comparison {
    return new Comparison(this.#ear, this.#recording, { whole: this, random });
  }

  /** The gain that gives a sound the recording's energy. */
  gainFor(energy: number): number {
    return Math.sqrt(this.#energy / energy);
  }

  /** Leaves in `errors` how much louder than the recording the sound is in each cell, and returns the distance. */
  compare(sound: Float32Array, energy: number, errors: Float32Array): number {
    const gain = energy > 0 ? 20 * Math.log10(this.gainFor(energy)) : 0;
    for (const [scale, { centres, floor, first }] of this.sheets.entries()) {
      this.#ear.listen(scale, sound, centres, gain, floor, errors.subarray(first));
    }
    const { levels, weights } = this;
    let distance = 0;
    for (let cell = 0; cell < levels.length; cell++) {
      const error = errors[cell]! - levels[cell]!;
      errors[cell] = error;
      distance += weights[cell]! * Math.abs(error);
    }
    return distance;
  }

  #addSheet({ centres, spans }: Frames, knownFloor: number | undefined): void {
    const scale = this.sheets.length;
    const { centresHz } = this.#ear.scales[scale]!;
    const first = this.sheets.at(-1)?.end ?? 0;
    const end = first + countCells(centres.length, centresHz.length);
    const levels = this.levels.subarray(first, end);
    this.#ear.listen(scale, this.#recording, centres, 0, -Infinity, levels);
    const floor = Math.fround(knownFloor ?? levels.reduce((a, b) => Math.max(a, b)) - RANGE_DB);
    const spanOf = (cell: number): number =>
      spans[LANES * Math.floor(cell / LANES / centresHz.length) + (cell % LANES)] ?? 0;
    const audible = levels.reduce((sum, level, cell) => sum + (level > floor ? spanOf(cell) : 0), 0);
    levels.set(levels.map((level) => Math.max(level, floor)));
    this.weights.set(
      levels.map((_, cell) => spanOf(cell) / Math.max(audible, spanOf(0)) / RESOLUTIONS.length),
      first,
    );
    this.sheets.push({ centres, centresHz, floor, first, end });
  }
}

/** How far a sound is from a recording, in decibels. Both are mono at 44.1 kHz, and the recording sets the length. */
export function soundDistance(recording: Float32Array, sound: Float32Array): number {
  if (!(energyOf(recording) > 0)) throw new RangeError("the recording is silent");
  const fitted = new Float32Array(recording.length);
  fitted.set(sound.subarray(0, recording.length));
  const comparison = new Comparison(new Ear(), recording);
  return comparison.compare(fitted, energyOf(fitted), new Float32Array(comparison.levels.length));
}
