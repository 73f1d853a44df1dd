export * from "./audio-files/index.ts";
export * from "./playback/index.ts";
export { loadSampleBank } from "./sample-bank.ts";
export { loadSong, loadSongFile } from "./song-files.ts";
export { ClosedPipeError, openWholeFile, type WholeFile, writeWholeFile } from "./whole-file.ts";
