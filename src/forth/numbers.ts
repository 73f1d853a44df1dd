const integers = new Int32Array(1);
const floats = new Float32Array(integers.buffer);

/** Processors differ in the NaN that they make, so every one becomes this. */
const NAN_BITS = 0x7fc00000;

/** The float that has a cell's bits. */
export function floatOf(cell: number): number {
  integers[0] = cell;
  return floats[0]!;
}

/** The cell of a number, rounded to a 32-bit float. */
export function cellOf(value: number): number {
  floats[0] = value;
  return Number.isNaN(value) ? NAN_BITS : integers[0]!;
}

/** The cell that a token stands for, if it is a number. */
export function parseNumber(token: string): number | undefined {
  if (/^([+-]?\d+|0x[\da-fA-F]+)$/.test(token)) return Number(BigInt.asIntN(32, BigInt(token)));
  if (/^(-?\d+(\.\d*)?|-\.\d+)([eE][+-]?\d+)?f$/.test(token)) return cellOf(Number(token.slice(0, -1)));
  return undefined;
}

export const hexDigits = (cell: number, digits = 8): string => (cell >>> 0).toString(16).padStart(digits, "0");
export const formatHex = (cell: number, digits = 8): string => `0x${hexDigits(cell, digits)}`;

/** As C's `%f` prints it. `toFixed` differs on ties, negative zero and huge values. */
export function formatFloat(cell: number): string {
  const sign = cell < 0 ? "-" : "";
  const size = Math.abs(floatOf(cell));
  if (!Number.isFinite(size)) return sign + (size === Infinity ? "inf" : "nan");
  // A float's 24 bits times a million fit a double, so this is exact.
  const millionths = size * 1e6;
  const rounded = millionths % 1 === 0.5 ? 2 * Math.round(millionths / 2) : Math.round(millionths);
  const digits = BigInt(rounded).toString().padStart(7, "0");
  return `${sign}${digits.slice(0, -6)}.${digits.slice(-6)}`;
}
