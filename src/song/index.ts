export * from "./exchange/index.ts";
export type { Instrument, Patch, Score, Song, Track, Unit } from "./types.ts";
