export { assertPlayable, assertValidPatch } from "./check.ts";
export * from "./exchange/index.ts";
export { LIMITS } from "./limits.ts";
export { formatProblem, type Problem, SongError } from "./problems.ts";
export { type ReadOptions, readSong } from "./read.ts";
export type { Instrument, Patch, Score, Song, Track, Unit } from "./types.ts";
export { createUnit, UNITS, type UnitType } from "./units.ts";
