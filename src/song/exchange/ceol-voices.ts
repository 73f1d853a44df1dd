import type { CeolInstrument } from "./ceol.ts";
import { DRUM_KEYS, type Drum, PROGRAM_PRESETS } from "./general-midi.ts";

/** SiON's voices by family: the first voice that a preset stands in for. */
// biome-ignore format: several to a line
const FAMILIES: readonly (readonly [voice: number, preset: string])[] = [
  [128, "chip-square"], [129, "chip-saw"], [130, "chip-triangle"], [131, "chip-sine"], [132, "chip-noise"],
  [135, "chip-pulse"], [143, "fm-bass"], [197, "synth-brass"], [217, "bell"], [235, "steel-guitar"], [253, "fm-lead"],
  [295, "electric-piano"], [315, "synth-pluck"], [323, "strings"], [348, "flute"], [356, "koto"],
];

// biome-ignore format: several to a line
const SIMPLE_KIT: readonly Drum[] = [
  ["kick", 0], ["hard-kick", 0], ["boom-kick", 0], ["snare", 0], ["tight-snare", 0], ["open-hat", 0], ["closed-hat", 0],
  ["crash", 0],
];

/** For each of the kit's 38 drums, the General MIDI key of one like it. */
// biome-ignore format: several to a line
const SION_KIT_KEYS: readonly number[] = [
  36, 35, 36, 36, 35, 62, 56, 49, 57, 55, 63, 64, 36, 36, 38, 42, 42, 42, 42, 44, 42, 46, 46, 46, 46, 51, 37, 38, 40, 40,
  40, 38, 43, 45, 47, 48, 50, 81,
];
const MIDI_KIT = { firstKey: 24, drums: 61 };

export function melodicPreset({ voice }: CeolInstrument): string {
  return PROGRAM_PRESETS[voice] ?? (FAMILIES.findLast(([first]) => voice >= first) ?? FAMILIES[0]!)[1];
}

/** Undefined for a place outside the kit, which is silent. */
export function kitDrum({ kit }: CeolInstrument, index: number): Drum | undefined {
  if (kit === 1) return SIMPLE_KIT[index];
  if (kit === 2) return DRUM_KEYS[SION_KIT_KEYS[index] ?? -1];
  return index >= 0 && index < MIDI_KIT.drums ? DRUM_KEYS[MIDI_KIT.firstKey + index] : undefined;
}
