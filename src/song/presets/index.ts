export {
  findPreset,
  listPresets,
  PRESET_LOUDNESS,
  type Preset,
  type PresetCategory,
  presetInstrument,
  presetSong,
} from "./presets.ts";
