import { nearestName } from "../nearest-name.ts";
import { quote } from "../problems.ts";
import type { Instrument, Song } from "../types.ts";
import { BASSES } from "./basses.ts";
import { DRUMS } from "./drums.ts";
import { EFFECTS, MASTERS } from "./effects.ts";
import { BELLS, KEYS, ORGANS, PLUCKS } from "./keys.ts";
import { CHIP, LEADS } from "./leads.ts";
import { buildUnits, type Recipes } from "./recipe.ts";
import { BRASS, PADS, STRINGS, WINDS } from "./sustained.ts";

// biome-ignore format: a short list
export type PresetCategory =
  | "drum" | "bass" | "lead" | "chip" | "pad" | "strings" | "brass" | "wind"
  | "keys" | "organ" | "bell" | "pluck" | "effect" | "master";

export interface Preset {
  /** Such as `closed-hat`. */
  name: string;
  category: PresetCategory;
  /** The category comes first. A preset tagged `unpitched` does not sound the note that it is given. */
  tags: string[];
  description: string;
  /** A note where it sounds at home: 72 is middle C. */
  note: number;
}

/** The loudest 400 ms of every preset's `presetSong`, in LUFS. It leaves room for a dozen to play at once. */
export const PRESET_LOUDNESS = -23;

const MIDDLE_C = 72;

interface Category {
  recipes: Recipes;
  reverb: number;
  note?: number;
  unpitched?: true;
}

const CATEGORIES: Record<PresetCategory, Category> = {
  drum: { recipes: DRUMS, reverb: 0.15, unpitched: true },
  bass: { recipes: BASSES, reverb: 0, note: 48 },
  lead: { recipes: LEADS, reverb: 0.3 },
  chip: { recipes: CHIP, reverb: 0.1 },
  pad: { recipes: PADS, reverb: 0.5 },
  strings: { recipes: STRINGS, reverb: 0.4 },
  brass: { recipes: BRASS, reverb: 0.3 },
  wind: { recipes: WINDS, reverb: 0.35 },
  keys: { recipes: KEYS, reverb: 0.25 },
  organ: { recipes: ORGANS, reverb: 0.25 },
  bell: { recipes: BELLS, reverb: 0.4 },
  pluck: { recipes: PLUCKS, reverb: 0.3 },
  effect: { recipes: EFFECTS, reverb: 0.3, unpitched: true },
  master: { recipes: MASTERS, reverb: 0 },
};

/** The built-in instruments, by category. With `tags`, those that have them all. */
export function listPresets(tags: readonly string[] = []): Preset[] {
  const all = Object.entries(CATEGORIES).flatMap(([category, { recipes, note = MIDDLE_C, unpitched }]) =>
    Object.entries(recipes).map(([name, recipe]) => ({
      name,
      category: category as PresetCategory,
      tags: [category, ...recipe.tags.split(" "), ...(unpitched ? ["unpitched"] : [])],
      description: recipe.about,
      note: recipe.note ?? note,
    })),
  );
  return all.filter((preset) => tags.every((tag) => preset.tags.includes(tag.toLowerCase())));
}

/** Letter case does not matter, and a space does for a hyphen. */
export function findPreset(name: string): Preset {
  const presets = listPresets();
  const wanted = name
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");
  const found = presets.find((preset) => preset.name === wanted);
  if (found) return found;
  const nearest = nearestName(
    wanted,
    presets.map((preset) => preset.name),
    3,
  );
  throw new RangeError(`there is no preset ${quote(name)}${nearest ? `: did you mean "${nearest}"?` : ""}`);
}

/** A new copy of a built-in instrument. Its units' ids start at 1, so they need fresh ones to join a patch. */
export function presetInstrument(name: string, numVoices: number = 1): Instrument {
  const preset = findPreset(name);
  const { recipes, reverb } = CATEGORIES[preset.category];
  const recipe = recipes[preset.name]!;
  const title = preset.name.replaceAll("-", " ").replace(/^./, (letter) => letter.toUpperCase());
  return { name: title, comment: preset.description, numVoices, units: buildUnits(recipe, recipe.reverb ?? reverb) };
}

const ROWS = 48;
const HELD_ROWS = 32;

/**
 * Six seconds that let a preset be heard: one note held for four, or sixteenths for a short drum. A master chain is
 * given a piano note.
 */
export function presetSong(name: string, note?: number): Song {
  const preset = findPreset(name);
  if (preset.category === "master") {
    const song = presetSong("piano", note);
    return { ...song, patch: [...song.patch, presetInstrument(name)] };
  }
  const { busy } = CATEGORIES[preset.category].recipes[preset.name]!;
  const pattern = Array.from({ length: ROWS }, (_, row) => {
    if (row === 0 || (busy && row < HELD_ROWS)) return note ?? preset.note;
    return row === HELD_ROWS ? 0 : 1;
  });
  const score = { rowsPerPattern: ROWS, length: 1, tracks: [{ numVoices: 1, order: [0], patterns: [pattern] }] };
  return { bpm: 120, rowsPerBeat: 4, score, patch: [presetInstrument(name)] };
}
