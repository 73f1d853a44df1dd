import { type Code, get, int, set, unsigned } from "./code.ts";

/** The instructions that follow the SIMD prefix, by their number in the WebAssembly specification. */
export const SIMD = {
  splatInt: 17,
  splatLong: 18,
  splatDouble: 20,
  equal: 65,
  less: 67,
  lessOrEqual: 69,
  and: 78,
  andNot: 79,
  or: 80,
  select: 82,
  anyTrue: 83,
  demote: 94,
  promote: 95,
  floor: 104,
  trunc: 105,
  nearest: 106,
  nearestDouble: 148,
  allTrue: 163,
  shiftLeft: 171,
  shiftRight: 173,
  addInt: 174,
  subtractInt: 177,
  multiplyInt: 181,
  minUnsigned: 183,
  maxUnsigned: 185,
  shiftLeftLong: 203,
  abs: 224,
  negate: 225,
  sqrt: 227,
  add: 228,
  subtract: 229,
  multiply: 230,
  divide: 231,
  min: 234,
  max: 235,
  addDouble: 240,
  subtractDouble: 241,
  multiplyDouble: 242,
  minDouble: 246,
  maxDouble: 247,
  toInt: 248,
  toFloat: 250,
} as const;

const NONE: Code = [];

/** Numbers from 128 to 255 take two bytes, of which the first is the number itself. */
export function simd(instruction: number, a: Code = NONE, b: Code = NONE, c: Code = NONE): Code {
  return instruction < 0x80 ? [a, b, c, 0xfd, instruction] : [a, b, c, 0xfd, instruction, 1];
}

export const splatInt = (value: Code): Code => simd(SIMD.splatInt, value);
export const zeroVector = (): Code => splatInt(int(0));
export const laneOf = (vector: Code, lane: number): Code => [vector, 0xfd, 27, lane];

export const loadVector = (address: Code, offset = 0): Code => [address, 0xfd, 0, 2, unsigned(offset)];
export const loadSplat = (address: Code, offset = 0): Code => [address, 0xfd, 9, 2, unsigned(offset)];

export function storeVector(address: Code, offset: number, value: Code): Code {
  return [address, value, 0xfd, 11, 2, unsigned(offset)];
}

export function storeLane(address: Code, offset: number, value: Code, lane: number): Code {
  return [address, value, 0xfd, 90, 2, unsigned(offset), lane];
}

/** A vector of the words at four addresses, or of the same word four times if given one. */
export function gather(addresses: readonly Code[], offset = 0): Code {
  let vector = loadSplat(addresses[0]!, offset);
  for (let lane = 1; lane < addresses.length; lane++) {
    vector = [addresses[lane]!, vector, 0xfd, 86, 2, unsigned(offset), lane];
  }
  return vector;
}

// biome-ignore format: one row for each of the two vectors
const LANE_BYTES: readonly Code[] = [
  [0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11], [12, 13, 14, 15],
  [16, 17, 18, 19], [20, 21, 22, 23], [24, 25, 26, 27], [28, 29, 30, 31],
];

/** Lanes 0 to 3 are those of `a`, and 4 to 7 those of `b`. */
export function shuffle(a: Code, b: Code, lanes: readonly number[]): Code {
  return [
    a,
    b,
    0xfd,
    13,
    LANE_BYTES[lanes[0]!]!,
    LANE_BYTES[lanes[1]!]!,
    LANE_BYTES[lanes[2]!]!,
    LANE_BYTES[lanes[3]!]!,
  ];
}

export const zipLow = (a: Code, b: Code): Code => shuffle(a, b, [0, 4, 1, 5]);
export const zipHigh = (a: Code, b: Code): Code => shuffle(a, b, [2, 6, 3, 7]);
export const lowHalves = (a: Code, b: Code): Code => shuffle(a, b, [0, 1, 4, 5]);
export const highHalves = (a: Code, b: Code): Code => shuffle(a, b, [2, 3, 6, 7]);

/** Turns four locals that each hold four samples of one signal into four that each hold one sample of all, and back. */
export function transpose(locals: readonly number[]): Code {
  const [a, b, c, d] = locals.map(get) as [Code, Code, Code, Code];
  const assign = (values: Code[]): Code => [values, locals.toReversed().map((local) => set(local, []))];
  return [
    assign([zipLow(a, b), zipLow(c, d), zipHigh(a, b), zipHigh(c, d)]),
    assign([lowHalves(a, b), highHalves(a, b), lowHalves(c, d), highHalves(c, d)]),
  ];
}
