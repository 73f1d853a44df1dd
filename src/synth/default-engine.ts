export { FastSynthesizer as DefaultSynthesizer } from "./fast/fast-synthesizer.ts";
