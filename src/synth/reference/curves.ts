const { fround } = Math;

/** A step per frame: 1 at 0, and 2⁻²⁴ at 1. */
export const rate = (value: number): number => fround(2 ** fround(-24 * value));

export const signed = (value: number): number => fround(2 * value - 1);

/** Leaves `x` as it is at an amount of ½, and keeps -1, 0 and 1 in place at any. */
export function bend(x: number, amount: number): number {
  const divisor = fround(fround(1 - amount) + fround(signed(amount) * Math.abs(x)));
  return divisor === 0 ? 0 : fround(fround(amount * x) / divisor);
}
