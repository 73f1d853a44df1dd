export { assertPlayable, assertValidPatch } from "./check.ts";
export { createSong, type InsertOptions, insertInstrument, removeInstrument, withFreshIds } from "./edit.ts";
export * from "./exchange/index.ts";
export { LIMITS } from "./limits.ts";
export * from "./presets/index.ts";
export { formatProblem, type Problem, SongError } from "./problems.ts";
export { type ReadOptions, readInstrument, readPatch, readSong, readSongFile } from "./read.ts";
export { checkInstrument, checkPatch, checkSong, checkSongFile } from "./report.ts";
export type {
  Extras,
  Instrument,
  Patch,
  Remark,
  Score,
  Song,
  SongFile,
  SongFormat,
  Track,
  Unit,
  UnknownKeys,
} from "./types.ts";
export {
  createUnit,
  formatParameter,
  type ParameterDefinition,
  type Quantity,
  type StackEffect,
  stackEffect,
  UNITS,
  type UnitDefinition,
  type UnitType,
} from "./units.ts";
export { countVoices, firstVoices, isActive, type SendTarget, sendTargets, songSeconds } from "./wiring.ts";
export { type WriteOptions, writeInstrument, writeSong } from "./write.ts";
