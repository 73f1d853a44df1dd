export { eachChannel, type MonoOrStereo, type SameChannels, type Stereo } from "./channels.ts";
export { toInt16 } from "./int16.ts";
export { type BiquadMode, type BiquadOptions, biquad } from "./nodes/biquad.ts";
export { type DelayOptions, type DelayTime, delay, delayLine, feedback, sampleAndHold } from "./nodes/delays.ts";
export { type BassBoostOptions, bassBoost, type FoldbackOptions, foldback, pan } from "./nodes/effects.ts";
export { type AdsrOptions, adsr } from "./nodes/envelope.ts";
export {
  type FilterMode,
  type FourPoleOptions,
  fourPole,
  type StateVariableOptions,
  smooth,
  stateVariable,
} from "./nodes/filters.ts";
export { type Formant, type FormantOscillatorOptions, formantOscillator } from "./nodes/formant.ts";
export type { Level } from "./nodes/level.ts";
export { product, sum, type WidestOf } from "./nodes/mixing.ts";
export { type NoiseOptions, noise } from "./nodes/noise.ts";
export {
  blepPwm,
  blepSaw,
  impulse,
  type OscillatorOptions,
  oscillator,
  type PulseOptions,
  pulse,
  type Shape,
  type SpiralOptions,
  spiral,
} from "./nodes/oscillators.ts";
export { type PluckOptions, pluck, type TunedStringOptions, tunedString } from "./nodes/strings.ts";
export { type Vowel, type VowelFilterOptions, vowelFilter } from "./nodes/vowel.ts";
export type { Patch, PatchInputs, Signals, Values, VoiceInputs } from "./patch.ts";
export { type MemoryOptions, memory, sampleRate, signal } from "./scope.ts";
export { ModularSynth, type ModularSynthOptions, type Note } from "./synth.ts";
