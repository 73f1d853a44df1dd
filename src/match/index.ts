export { soundDistance } from "./distance.ts";
export * from "./learning/index.ts";
export { type Match, type MatchOptions, type MatchProgress, matchRecording } from "./match.ts";
export { type NoteOptions, renderNote } from "./note.ts";
export { type MatchPort, serveMatching } from "./search/crew.ts";
export { type MatchSize, matchSize } from "./size.ts";
export { RecordingError } from "./target/listen.ts";
export { type VariationOptions, varyInstrument } from "./variation/vary.ts";
