/** A raw value as a musician would measure it. */
export interface Quantity {
  value: number;
  /** Such as "Hz", "ms", "dB" or "semitones". Empty for a plain factor. */
  unit: string;
}

export interface ParameterDefinition {
  name: string;
  /**
   * A knob is continuous: the engine reads it as raw / 128 plus its port, and it can turn while playing. A choice is a
   * whole number that decides how the unit is built or wired.
   */
  kind: "knob" | "choice";
  min: number;
  max: number;
  /** What a new unit starts with. A parameter that a file leaves out is 0, not this. */
  default: number;
  description: string;
  /** The names of a choice's values, from `min` up. */
  labels?: readonly string[];
  display?: (raw: number) => Quantity;
}

type Display = (raw: number) => Quantity;

export const SAMPLE_RATE = 44100;

export function knob(name: string, initial: number, description: string, display: Display): ParameterDefinition {
  return { name, kind: "knob", min: 0, max: 128, default: initial, description, display };
}

export function choice(
  name: string,
  initial: number,
  description: string,
  labels: readonly string[],
  min = 0,
): ParameterDefinition {
  return { name, kind: "choice", min, max: min + labels.length - 1, default: initial, description, labels };
}

export function toggle(name: string, initial: number, description: string): ParameterDefinition {
  return choice(name, initial, description, ["off", "on"]);
}

export function count(name: string, max: number, description: string): ParameterDefinition {
  return { name, kind: "choice", min: 0, max, default: 0, description };
}

const rate = (raw: number): number => 2 ** ((-24 * raw) / 128);

export const percent: Display = (raw) => ({ value: (100 * raw) / 128, unit: "%" });
export const decibels: Display = (raw) => ({ value: 20 * Math.log10(raw / 128), unit: "dB" });
export const squaredDecibels: Display = (raw) => ({ value: 40 * Math.log10(raw / 128), unit: "dB" });
export const inverseDecibels: Display = (raw) => ({ value: 20 * Math.log10(128 / raw), unit: "dB" });
export const rampTime: Display = (raw) => ({ value: 1000 / (SAMPLE_RATE * rate(raw)), unit: "ms" });
export const timeConstant: Display = (raw) => ({ value: -1000 / (SAMPLE_RATE * Math.log1p(-rate(raw))), unit: "ms" });
export const degrees: Display = (raw) => ({ value: (360 * raw) / 128, unit: "°" });
export const bits: Display = (raw) => ({ value: (24 * raw) / 128, unit: "bits" });
export const holdRate: Display = (raw) => ({ value: SAMPLE_RATE * (raw / 128) ** 2, unit: "Hz" });
export const bellFrequency: Display = (raw) => ({ value: (SAMPLE_RATE * (raw / 128) ** 2) / Math.PI, unit: "Hz" });
export const bellQuality: Display = (raw) => ({ value: 32 / raw, unit: "Q" });
export const filterQuality: Display = (raw) => ({ value: 128 / raw, unit: "Q" });
export const compressionRatio: Display = (raw) => ({ value: 128 / (128 - raw), unit: "to 1" });
export const filterFrequency: Display = (raw) => ({
  value: (SAMPLE_RATE * Math.asin(Math.min(1, (raw / 128) ** 2 / 2))) / Math.PI,
  unit: "Hz",
});

/** 64 is zero, and the ends are ± `extent`. */
export function centred(extent: number, unit = ""): Display {
  return (raw) => ({ value: extent * (raw / 64 - 1), unit });
}

/** A raw value in words, such as "92.9 ms", "-6.02 dB" or "trisaw". */
export function formatParameter(parameter: ParameterDefinition, raw: number): string {
  if (!parameter.display) return parameter.labels?.[raw - parameter.min] ?? String(raw);
  let { value, unit } = parameter.display(raw);
  if (unit === "ms" && value >= 1000) [value, unit] = [value / 1000, "s"];
  const digits = Number.isFinite(value) ? String(Number(value.toPrecision(3))) : value < 0 ? "-∞" : "∞";
  return unit === "" || unit === "°" ? digits + unit : `${digits} ${unit}`;
}
