export { ReferenceSynthesizer as DefaultSynthesizer } from "./reference/reference-synthesizer.ts";
