import { type Tensor, tabulate, zeros } from "../tensor.ts";

/** The first rows of the unscaled DCT-I. */
export function cosineTable(coefficients: number, bands: number): Tensor {
  return tabulate(
    coefficients,
    bands,
    (row, band) =>
      (band === 0 || band === bands - 1 ? 1 : 2) * Math.cos((Math.PI * row * band) / Math.max(bands - 1, 1)),
  );
}

/**
 * The slope of each row over five steps. The compatible form has other weights, and adds in the differences of all
 * lower rows.
 */
export function deltasOf({ shape, data }: Tensor, compatible: boolean): Tensor {
  const [rows, steps] = shape as [number, number];
  const deltas = zeros(rows, steps);
  for (let step = 0; step < steps; step++) {
    const difference = (row: number, reach: number): number =>
      data[row * steps + Math.min(step + reach, steps - 1)]! - data[row * steps + Math.max(step - reach, 0)]!;
    let lower = 0;
    for (let row = 0; row < rows; row++) {
      const near = difference(row, 1);
      const far = difference(row, 2);
      deltas.data[row * steps + step] = compatible ? (3 * near + 2 * far + 3 * lower) / 8 : (near + 2 * far) / 10;
      lower += near + far;
    }
  }
  return deltas;
}
