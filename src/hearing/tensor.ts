/** The samples of one channel. */
export type MonoSignal = Float32Array | Float64Array;

/** Numbers in row-major order: the last index of `shape` changes fastest. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

/** 1 GB of doubles. */
const MOST_VALUES = 2 ** 27;

export function zeros(...shape: number[]): Tensor {
  const length = shape.reduce((product, size) => product * size, 1);
  if (length > MOST_VALUES) throw new RangeError(`a result of ${shape.join(" × ")} numbers is too large to hold`);
  return { shape, data: new Float64Array(length) };
}

/** Each row of the result is a weighted sum of the rows of `input`, with the weights in that row of `matrix`. */
export function multiplyRows(matrix: Tensor, input: Tensor): Tensor {
  const [rows, terms] = matrix.shape as [number, number];
  const columns = input.shape[1]!;
  const output = zeros(rows, columns);
  const [weights, from, to] = [matrix.data, input.data, output.data];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let sum = 0;
      for (let term = 0; term < terms; term++) sum += weights[row * terms + term]! * from[term * columns + column]!;
      to[row * columns + column] = sum;
    }
  }
  return output;
}

export function tabulate(rows: number, columns: number, valueAt: (row: number, column: number) => number): Tensor {
  const table = zeros(rows, columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) table.data[row * columns + column] = valueAt(row, column);
  }
  return table;
}
