/** How JavaScript and WebAssembly differ for the machine's code. */
export interface Dialect {
  isWasm: boolean;
  /** How far apart two floats are in memory: in array elements or in bytes. */
  cell: number;
  /** An entry of the data holds a number below this. */
  radix: number;
  /** The bit of an opcode that says stereo. */
  stereoBit: number;
}

export const JAVASCRIPT: Dialect = { isWasm: false, cell: 1, radix: 65536, stereoBit: 1 };
export const WASM: Dialect = { isWasm: true, cell: 4, radix: 256, stereoBit: 4 };

/** How many entries of the data a number takes. */
export function digitsOf(most: number, { radix }: Dialect): number {
  let digits = 1;
  while (most >= radix ** digits) digits++;
  return digits;
}

/** Least significant first. */
export const toDigits = (value: number, digits: number, { radix }: Dialect): number[] =>
  Array.from({ length: digits }, (_, place) => Math.floor(value / radix ** place) % radix);

/** Code that reads what `toDigits` wrote. */
export function readDigits(address: string, digits: number, { isWasm, radix }: Dialect): string {
  if (isWasm && digits === 2) return `shorts[${address}]`;
  if (isWasm && digits === 4) return `words[${address}]`;
  return `(${Array.from({ length: digits }, (_, place) => `bytes[${address} + ${place}] * ${radix ** place}`).join(" + ")})`;
}
