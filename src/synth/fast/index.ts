export { type CompiledPatch, compilePatch } from "./compile-patch.ts";
export { FastSynthesizer } from "./fast-synthesizer.ts";
