import { SAMPLE_RATE } from "../../song/parameters.ts";
import { cellOf, type Sheet } from "../distance.ts";
import { noteToHertz } from "../note.ts";
import { fallSeconds } from "../target/partials.ts";
import type { Addition, Guide } from "../variation/guide.ts";
import { clamp } from "../variation/parts.ts";
import type { Trial } from "./trial.ts";

/** A centred pan halves the level. */
const PAN_LOSS = 2;
/** The width of a band of white noise that is as loud as a sine of the same amplitude. */
const SINE_WIDTH_HZ = 33_000;

/** Points moves at the bands in which a trial differs most from the recording. */
export function errorGuide({ bench, errors, gain, note }: Trial): Guide {
  const { sketch, random } = bench;
  const { target } = bench.judge;
  const [, medium, long] = sketch.sheets as [Sheet, Sheet, Sheet];
  const seconds = target.samples.length / SAMPLE_RATE;
  const cellsOf = (sheet: Sheet, band: number): number[] => sheet.centres.map((_, frame) => cellOf(sheet, frame, band));
  const total = (cells: number[], of: (error: number) => number): number =>
    cells.reduce((sum, cell) => sum + sketch.weights[cell]! * of(errors[cell]!), 0);
  const lack = (sheet: Sheet, band: number): number => total(cellsOf(sheet, band), (error) => Math.max(-error - 3, 0));
  const pickBand = (sheet: Sheet, weightOf: (band: number) => number): number =>
    random.pick([...sheet.centresHz.keys()].slice(1), weightOf) ?? 1;
  const nearestBand = (sheet: Sheet, hertz: number): number => {
    const distances = sheet.centresHz.map((centre) => Math.abs(centre - hertz));
    return distances.indexOf(Math.min(...distances));
  };

  /** What the recording does in a band, from a frame in which the trial is too quiet there. */
  const missing = (sheet: Sheet, band: number): Addition => {
    const cells = cellsOf(sheet, band);
    const levelAt = (time: number): number =>
      sketch.levels[
        cells[sheet.centres.findLastIndex((centre) => centre <= time * SAMPLE_RATE || centre === 0)] ?? cells[0]!
      ]!;
    const measured = fallSeconds(
      Array.from({ length: 40 }, (_, at) => levelAt((at * seconds) / 40)),
      seconds / 40,
    );
    const cell = random.pick(cells, (each) => total([each], (error) => Math.max(-error, 0) ** 2)) ?? cells[0]!;
    const time = sheet.centres[cells.indexOf(cell)]! / SAMPLE_RATE;
    const fall = random.chance(0.5) ? measured : clamp(time * random.scale(2, 8), 0.05, 20);
    const level = sketch.levels[cell]! + Math.min((30 * time) / fall, 30);
    return {
      hertz: sheet.centresHz[band]!,
      level: (PAN_LOSS * 10 ** (level / 20)) / gain,
      fallSeconds: fall,
      ...timing(),
    };
  };
  const timing = () => ({
    attackSeconds: random.chance(0.6) ? target.attackSeconds : 0.001,
    releaseSeconds: target.release?.seconds,
  });

  return {
    keyHertz: noteToHertz(note),
    pitch: target.pitch,
    vibrato: target.vibrato,
    tremolo: target.tremolo,
    seconds,
    partial() {
      const known = random.pick(target.partials, ({ hertz }) => lack(long, nearestBand(long, hertz)) ** 2);
      if (!known || random.chance(0.2))
        return missing(
          long,
          pickBand(long, (band) => lack(long, band) ** 3),
        );
      return { ...known, level: (PAN_LOSS * known.amplitude) / gain, ...timing() };
    },
    noise() {
      const band = pickBand(medium, (each) => lack(medium, each) ** 2);
      const addition = missing(medium, band);
      const width = medium.centresHz[band]! - medium.centresHz[band - 1]!;
      return { ...addition, level: 0.7 * addition.level * Math.sqrt(SINE_WIDTH_HZ / width) };
    },
    colour() {
      const sheet = random.chance(0.5) ? medium : long;
      const band = pickBand(sheet, (each) => total(cellsOf(sheet, each), (error) => error) ** 2);
      const cells = cellsOf(sheet, band);
      const mean = total(cells, (error) => error) / (total(cells, (error) => Number(error !== 0)) || 1);
      return { hertz: sheet.centresHz[band]!, decibels: clamp(-mean, -15, 15) };
    },
  };
}
