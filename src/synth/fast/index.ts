export { type CompiledPatch, compilePatch } from "./compile-patch.ts";
export { type FastOptions, FastSynthesizer } from "./fast-synthesizer.ts";
