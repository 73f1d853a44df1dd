export { Dft, hann, type Spectrum } from "./dft/dft.ts";
export { hertzToMel, type MelScale, melToHertz } from "./mel-filters.ts";
export {
  type DecibelOptions,
  deltas,
  MelSpectrogram,
  type MelSpectrogramSettings,
  mfcc,
  powerToDecibels,
} from "./mel-spectrogram.ts";
export { type Onset, OnsetDetector, type OnsetSettings } from "./onsets.ts";
export { type Pitch, type PitchSettings, PitchTracker } from "./pitch.ts";
export { type ActivationSettings, noisyActivation } from "./segments/activation.ts";
export { type GaborBank, type GaborSettings, neighbourInhibition } from "./segments/gabor.ts";
export type { GaborFilter } from "./segments/gabor-kernels.ts";
export { Hearing, type HearingOptions, type SegmentStreamOptions, type ShiftOptions } from "./segments/hearing.ts";
export { type InhibitionSettings, type IonChannels, Kwta, type KwtaOptions, type Settled } from "./segments/kwta.ts";
export type { Framing, SegmentLayout } from "./segments/layout.ts";
export type { MelBank, MelSettings } from "./segments/mel-bank.ts";
export type { PowerSettings } from "./segments/power.ts";
export type { Segment } from "./segments/segment.ts";
export {
  adjustSilence,
  fullScaleGain,
  millisecondsToSamples,
  readSignal,
  type SignalOptions,
  type SilenceChange,
  samplesToMilliseconds,
  splitChannels,
} from "./signal.ts";
export type { MonoSignal, Tensor } from "./tensor.ts";
