import { FastSynthesizer, ReferenceSynthesizer } from "timbrel/synth";

/** The engines that every test of the sound runs on. They come from the build, where they run several times as fast. */
export const ENGINES = [
  { name: "fast", engine: FastSynthesizer },
  { name: "reference", engine: ReferenceSynthesizer },
];
