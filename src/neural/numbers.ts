export const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** Halves go away from zero, as in emergent. */
export const roundAway = (value: number): number => Math.sign(value) * Math.round(Math.abs(value));

export const countUp = (count: number, from = 0): number[] => Array.from({ length: count }, (_, at) => from + at);

export function checkWhole(value: number, what: string, min = 0, max: number = Infinity): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  throw new RangeError(`${what} must be a whole number${range}, not ${value}`);
}

/** The number with the fewest digits that is the same 32-bit float. */
export function shortestFloat32(value: number): number {
  const exact = Math.fround(value);
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(exact.toPrecision(digits));
    if (Math.fround(short) === exact) return short;
  }
  return Number(exact.toPrecision(9));
}
