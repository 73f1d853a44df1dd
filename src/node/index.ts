export * from "./audio-files/index.ts";
export * from "./match/index.ts";
export * from "./neural/index.ts";
export * from "./playback/index.ts";
export { loadSampleBank } from "./sample-bank.ts";
export { loadSong, loadSongFile } from "./song-files.ts";
export { renderSongInThreads, type ThreadedSongStream, type ThreadOptions } from "./threads/render-in-threads.ts";
export { ClosedPipeError, openWholeFile, type WholeFile, writeWholeFile } from "./whole-file.ts";
