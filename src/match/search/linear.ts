/** The lower triangle L, by rows, of a symmetric matrix that is L·Lᵀ. A pivot that is not positive is made so. */
export function cholesky(matrix: Float64Array, size: number): Float64Array {
  const lower = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * size + column]!;
      for (let k = 0; k < column; k++) rest -= lower[row * size + k]! * lower[column * size + k]!;
      lower[row * size + column] =
        row === column ? Math.sqrt(Math.max(rest, 1e-24)) : rest / lower[column * size + column]!;
    }
  }
  return lower;
}

/** The x for which L·x is `right`. */
export function solveLower(lower: Float64Array, right: Float64Array): Float64Array {
  const size = right.length;
  const x = right.slice();
  for (let row = 0; row < size; row++) {
    for (let k = 0; k < row; k++) x[row]! -= lower[row * size + k]! * x[k]!;
    x[row]! /= lower[row * size + row]!;
  }
  return x;
}

export function dot(a: Float32Array, b: Float32Array): number {
  // Two sums, so that an addition need not wait for the last.
  let even = 0;
  let odd = 0;
  const pairs = a.length & ~1;
  for (let at = 0; at < pairs; at += 2) {
    even += a[at]! * b[at]!;
    odd += a[at + 1]! * b[at + 1]!;
  }
  return even + odd + (pairs < a.length ? a[pairs]! * b[pairs]! : 0);
}
