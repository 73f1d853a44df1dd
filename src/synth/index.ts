export * from "./fast/index.ts";
export { NonFiniteError, type SyncListener, type Synthesizer, type SynthesizerOptions } from "./synthesizer.ts";
