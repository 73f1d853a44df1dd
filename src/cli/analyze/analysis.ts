import type { AudioFile } from "../../audio/files/decoder.ts";

/** One thing that is measured at each time. */
export interface Feature {
  name: string;
  title: string;
  /** Of its values at one time. */
  shape: readonly number[];
  unit: string;
  /** The frequency of each index of the first dimension, if that is what it stands for. */
  hertz?: readonly number[] | undefined;
  /** Names for its values, in place of numbers. */
  labels?: readonly string[];
  /** Its values at one time as columns of a picture. By default they are one. */
  columnsOf?(values: Float64Array): Float64Array[];
}

export interface Row {
  /** From the start of the file, less any silence that was added. */
  seconds: number;
  /** One array for each feature. */
  values: Float64Array[];
}

export interface Analysis {
  features: Feature[];
  /** What one row is called. */
  rowName: string;
  /** The time from row to row, if it is even. */
  stepSeconds: number | undefined;
  warnings: string[];
  /** `open` gives the audio from its start, and may be called twice. */
  rows(open: () => Promise<AudioFile>): AsyncIterable<Row>;
}

export const sizeOf = (shape: readonly number[]): number => shape.reduce((product, size) => product * size, 1);

/** One column of a matrix that lies by rows. */
export function columnOf(data: Float64Array, columns: number, column: number): Float64Array {
  const values = new Float64Array(data.length / columns);
  for (let row = 0; row < values.length; row++) values[row] = data[row * columns + column]!;
  return values;
}
