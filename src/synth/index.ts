export * from "./fast/index.ts";
export { type RowRange, type RowSyncListener, Sequencer } from "./sequencer.ts";
export { NonFiniteError, type SyncListener, type Synthesizer, type SynthesizerOptions } from "./synthesizer.ts";
