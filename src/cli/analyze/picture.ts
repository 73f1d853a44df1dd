import type { WholeFile } from "../../node/whole-file.ts";
import { drawFigure, frequencyAxis, linearAxis, PANEL_HEIGHT, type Panel, type Range } from "../plot/figure.ts";
import type { Analysis, Feature, Row } from "./analysis.ts";
import type { TableWriter } from "./tables.ts";

const WIDTH = 1000;

/** Columns of a picture in constant memory: once there are too many, neighbours are merged by their mean. */
class Columns {
  readonly sums: Float64Array[] = [];
  #perColumn = 1;
  #count = 0;

  add(column: Float64Array): void {
    const addTo = (sum: Float64Array, term: Float64Array): Float64Array => {
      for (let row = 0; row < sum.length; row++) sum[row]! += term[row]!;
      return sum;
    };
    if (this.#count === 2 * WIDTH * this.#perColumn) {
      const all = this.sums.splice(0);
      for (let at = 0; at < all.length; at += 2) this.sums.push(addTo(all[at]!, all[at + 1]!));
      this.#perColumn *= 2;
    }
    if (this.#count++ % this.#perColumn === 0) this.sums.push(column.slice());
    else addTo(this.sums.at(-1)!, column);
  }

  means(): Float64Array[] {
    return this.sums.map((sum, at) =>
      sum.map((value) => value / Math.min(this.#perColumn, this.#count - at * this.#perColumn)),
    );
  }
}

/** The indexes among `count` that the pixel centred on `place` covers, of `pixels`. */
function coveredBy(place: number, pixels: number, count: number): Range {
  const first = Math.floor((place - 0.5 / pixels) * count + 1e-9);
  return [first, Math.max(Math.floor((place + 0.5 / pixels) * count + 1e-9), first + 1)];
}

function heatMap({ name, title, unit, hertz }: Feature, columns: Float64Array[], seconds: Range): Panel {
  const rows = columns[0]!.length;
  const isCepstral = name === "mfcc" || name === "deltas";
  // The first coefficient is so large that the others would all get one colour.
  const shown = columns.map((column) => column.subarray(isCepstral && rows > 1 ? 1 : 0).filter(Number.isFinite));
  const extreme = (pick: (a: number, b: number) => number, first: number): number =>
    shown.reduce((most, column) => column.reduce((a, b) => pick(a, b), most), first);
  const [low, high] = [extreme(Math.min, Infinity), extreme(Math.max, -Infinity)];
  const counted = linearAxis(
    isCepstral ? "coefficient" : rows > 1 ? "unit, by band and filter" : "",
    [-0.5, rows - 0.5],
    6,
    1,
  );
  return {
    ...{ title, unit, seconds, range: low <= high ? [low, high] : [0, 1] },
    vertical: hertz ? frequencyAxis(hertz) : counted,
    valueAt(across, up) {
      const [[left, right], [bottom, top]] = [
        coveredBy(across, WIDTH, columns.length),
        coveredBy(up, PANEL_HEIGHT, rows),
      ];
      let most = -Infinity;
      for (let column = left; column < right; column++)
        for (let row = bottom; row < top; row++) most = Math.max(most, columns[column]![row]!);
      return most;
    },
  };
}

interface Mark {
  seconds: number;
  height: number;
  value: number;
}

/** Dots for pitches, coloured by their clarity, or stems for onsets. */
function marks({ name, title }: Feature, all: Mark[], seconds: Range): Panel {
  const isPitch = name === "pitch";
  const top = 1.1 * all.reduce((most, { height }) => Math.max(most, height), 1);
  const pixels = new Float32Array(WIDTH * PANEL_HEIGHT).fill(Number.NaN);
  for (const mark of all) {
    const x = Math.min(
      Math.max(Math.round((WIDTH * (mark.seconds - seconds[0])) / (seconds[1] - seconds[0])), 1),
      WIDTH - 2,
    );
    const y = Math.round((PANEL_HEIGHT * mark.height) / top);
    for (let row = isPitch ? Math.max(y - 1, 0) : 0; row <= y + 1; row++)
      pixels.fill(mark.value, row * WIDTH + x - 1, row * WIDTH + x + 2);
  }
  return {
    ...{ title, seconds, unit: isPitch ? "aperiodicity" : "strength (dB)", range: [0, isPitch ? 0.5 : 1.3 * top] },
    vertical: linearAxis(isPitch ? "pitch (Hz)" : "strength (dB)", [0, top]),
    valueAt: (across, up) => pixels[Math.floor(up * PANEL_HEIGHT) * WIDTH + Math.floor(across * WIDTH)]!,
  };
}

function panelMaker(feature: Feature): {
  add(seconds: number, values: Float64Array): void;
  panel(seconds: Range): Panel;
} {
  if (!feature.labels) {
    const columns = new Columns();
    return {
      add(_, values) {
        for (const column of feature.columnsOf?.(values) ?? [values]) columns.add(column);
      },
      panel: (seconds) => heatMap(feature, columns.means(), seconds),
    };
  }
  const all: Mark[] = [];
  return {
    add(seconds, [height = 0, clarity]) {
      if (height > 0) all.push({ seconds, height, value: clarity === undefined ? height : 1 - clarity });
    },
    panel: (seconds) => marks(feature, all, seconds),
  };
}

/** A panel for each feature, one above the other. */
export function pngWriter(file: WholeFile, { features, rowName, stepSeconds = 0 }: Analysis): TableWriter {
  const makers = features.map(panelMaker);
  return {
    add({ seconds, values }: Row) {
      for (const [at, maker] of makers.entries()) maker.add(seconds, values[at]!);
    },
    finish(rows, [from, to]) {
      // A frame is centred on its time, where a segment starts at it.
      const start = from - (rowName === "frame" ? stepSeconds / 2 : 0);
      const seconds: Range = [start, stepSeconds > 0 ? start + rows * stepSeconds : to];
      file.write(
        drawFigure(
          makers.map((maker) => maker.panel(seconds)),
          WIDTH,
          "stacked",
        ),
      );
    },
  };
}
