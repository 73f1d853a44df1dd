export type { AnalysisSettings } from "./labels/analysis.ts";
export { type Labelling, type LabelModel, readLabelModel } from "./labels/label-model.ts";
export { type LabelledSound, type Learned, type LearnOptions, learnLabels } from "./labels/learn.ts";
export {
  type NamedSound,
  SoundEnvironment,
  type SoundEnvironmentOptions,
  type SoundStage,
} from "./sound-environment.ts";
export { type Candidate, Evolution, type EvolutionOptions, type Offer } from "./taste/evolution.ts";
export { type Answer, type StoredTaste, Taste } from "./taste/taste.ts";
export { AUDITION, type Impression, TRAITS } from "./taste/traits.ts";
