import { checkPositive, withDefaults } from "../settings.ts";

/** Leabra's x / (x + 1), smoothed around its threshold as noise would smooth it. */
export interface ActivationSettings {
  /** The membrane potential at which a unit starts to fire. */
  threshold: number;
  gain: number;
  noiseVariance: number;
  /** The sigmoid that takes over below the threshold. */
  sigmoidScale: number;
  sigmoidPower: number;
  sigmoidGain: number;
  /** How far above the threshold a straight line joins the two curves. */
  interpolationRange: number;
  /** How much the gain is lowered near the threshold, and over how many times `noiseVariance`. */
  gainCorrection: number;
  gainCorrectionRange: number;
}

export function activationSettings(given?: Partial<ActivationSettings>): ActivationSettings {
  const defaults: ActivationSettings = {
    ...{ threshold: 0.5, gain: 100, noiseVariance: 0.005, sigmoidScale: 0.33, sigmoidPower: 0.8, sigmoidGain: 3 },
    ...{ interpolationRange: 0.01, gainCorrection: 0.1, gainCorrectionRange: 10 },
  };
  const settings = withDefaults("activation", defaults, given);
  for (const name of ["gain", "noiseVariance", "gainCorrectionRange"] as const) checkPositive(name, settings[name]);
  return settings;
}

/** The activity of a unit as a function of its drive above the threshold. */
export function noisyActivation(given?: Partial<ActivationSettings>): (drive: number) => number {
  const settings = activationSettings(given);
  const { gain, noiseVariance, sigmoidGain, interpolationRange, gainCorrection, gainCorrectionRange } = settings;
  const height = settings.sigmoidScale * (gain * noiseVariance) ** settings.sigmoidPower;
  const saturate = (drive: number): number => {
    const nearness = Math.max(0, 1 - drive / (noiseVariance * gainCorrectionRange));
    const amplified = gain * (1 - gainCorrection * nearness) * drive;
    return amplified / (amplified + 1);
  };
  const slope = (saturate(interpolationRange) - height / 2) / interpolationRange;
  return (drive) => {
    if (drive < 0) return height / (1 + Math.exp((-drive * sigmoidGain) / noiseVariance));
    return drive < interpolationRange ? height / 2 + slope * drive : saturate(drive);
  };
}
