export * from "./audio-files/index.ts";
export * from "./playback/index.ts";
export { ClosedPipeError, openWholeFile, type WholeFile, writeWholeFile } from "./whole-file.ts";
