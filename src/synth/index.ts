export * from "./fast/index.ts";
export * from "./playback/index.ts";
export { ReferenceSynthesizer } from "./reference/reference-synthesizer.ts";
export { type Engine, type RenderOptions, renderSong, type SongStream } from "./render-song.ts";
export { type RowRange, type RowSyncListener, Sequencer } from "./sequencer.ts";
export { findStems, type Stem } from "./stems.ts";
export { NonFiniteError, type SyncListener, type Synthesizer, type SynthesizerOptions } from "./synthesizer.ts";
