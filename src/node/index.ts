export * from "./audio-files/index.ts";
export * from "./playback/index.ts";
