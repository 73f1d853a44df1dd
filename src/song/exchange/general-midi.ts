/** The preset for each General MIDI program, a family of eight to a line. */
// biome-ignore format: a family to a line
export const PROGRAM_PRESETS: readonly string[] = [
  "piano", "piano", "piano", "piano", "electric-piano", "reed-piano", "harpsichord", "clavinet",
  "glockenspiel", "glockenspiel", "music-box", "vibraphone", "marimba", "marimba", "bell", "harp",
  "drawbar-organ", "drawbar-organ", "rock-organ", "church-organ", "accordion", "accordion", "accordion", "accordion",
  "nylon-guitar", "steel-guitar", "nylon-guitar", "steel-guitar", "muted-guitar", "overdrive-guitar", "overdrive-guitar", "music-box",
  "finger-bass", "finger-bass", "finger-bass", "finger-bass", "slap-bass", "slap-bass", "saw-bass", "fm-bass",
  "violin", "violin", "cello", "cello", "strings", "pizzicato", "harp", "marimba",
  "strings", "strings", "warm-pad", "warm-pad", "choir-pad", "choir-pad", "choir-pad", "synth-brass",
  "trumpet", "horn", "tuba", "trumpet", "horn", "synth-brass", "synth-brass", "synth-brass",
  "saxophone", "saxophone", "saxophone", "saxophone", "oboe", "oboe", "oboe", "clarinet",
  "flute", "flute", "flute", "pan-flute", "pan-flute", "pan-flute", "whistle", "whistle",
  "square-lead", "saw-lead", "soft-lead", "soft-lead", "fm-lead", "soft-lead", "supersaw", "saw-lead",
  "glass-pad", "warm-pad", "supersaw", "choir-pad", "glass-pad", "dark-pad", "glass-pad", "sweep-pad",
  "synth-pluck", "sweep-pad", "bell", "synth-pluck", "glass-pad", "dark-pad", "glass-pad", "sweep-pad",
  "koto", "koto", "koto", "koto", "kalimba", "oboe", "violin", "oboe",
  "glockenspiel", "cowbell", "steel-drum", "woodblock", "low-tom", "mid-tom", "mid-tom", "riser",
  "muted-guitar", "wind", "wind", "whistle", "chip-square", "wind", "wind", "explosion",
];

/** The program for the presets that no program picks, or where the first that does is not the nearest. */
// biome-ignore format: several to a line
const PRESET_PROGRAMS: Readonly<Record<string, number>> = {
  glockenspiel: 9, "music-box": 10, harp: 46, accordion: 21, "finger-bass": 33, cello: 42, strings: 48, horn: 60,
  "synth-brass": 62, saxophone: 65, flute: 73, "warm-pad": 89, koto: 107, "sub-bass": 38, "acid-bass": 38,
  "reese-bass": 39, "wobble-bass": 39, "chip-square": 80, "chip-pulse": 80, "chip-thin": 80, "chip-pwm": 80,
  "chip-saw": 81, "chip-triangle": 38, "chip-sine": 79,
};

export function programOf(preset = ""): number | undefined {
  return PRESET_PROGRAMS[preset] ?? (PROGRAM_PRESETS.includes(preset) ? PROGRAM_PRESETS.indexOf(preset) : undefined);
}

/** A drum preset, and by how many semitones it is tuned. */
export type Drum = readonly [preset: string, semitones: number];

/** By key: General MIDI's 35 to 81, and what GS and XG kits commonly have around them. */
// biome-ignore format: several keys to a line
export const DRUM_KEYS: Readonly<Record<number, Drum>> = {
  24: ["woodblock", 7], 25: ["tight-snare", 2], 26: ["snap", 0], 27: ["snap", 12], 28: ["clap", 3], 29: ["shaker", -7],
  30: ["shaker", -4], 31: ["rimshot", 5], 32: ["woodblock", 12], 33: ["woodblock", 9], 34: ["triangle", -5],
  35: ["soft-kick", 0], 36: ["kick", 0], 37: ["rimshot", 0], 38: ["snare", 0], 39: ["clap", 0], 40: ["tight-snare", 0],
  41: ["low-tom", -3], 42: ["closed-hat", 0], 43: ["low-tom", 0], 44: ["pedal-hat", 0], 45: ["mid-tom", -2],
  46: ["open-hat", 0], 47: ["mid-tom", 0], 48: ["high-tom", 0], 49: ["crash", 0], 50: ["high-tom", 3], 51: ["ride", 0],
  52: ["crash", -5], 53: ["ride", 5], 54: ["tambourine", 0], 55: ["crash", 7], 56: ["cowbell", 0], 57: ["crash", 2],
  58: ["tambourine", -12], 59: ["ride", -2], 60: ["conga", 12], 61: ["conga", 7], 62: ["conga", 2], 63: ["conga", 0],
  64: ["conga", -5], 65: ["high-tom", 10], 66: ["high-tom", 6], 67: ["cowbell", 9], 68: ["cowbell", 4],
  69: ["shaker", -2], 70: ["shaker", 2], 71: ["triangle", 2], 72: ["triangle", -2], 73: ["shaker", -9],
  74: ["shaker", -12], 75: ["woodblock", 14], 76: ["woodblock", 0], 77: ["woodblock", -5], 78: ["conga", 17],
  79: ["conga", 9], 80: ["triangle", 1], 81: ["triangle", 0], 82: ["shaker", 0], 83: ["tambourine", 5],
  84: ["triangle", 5], 85: ["snap", 5], 86: ["low-tom", -5], 87: ["low-tom", -7],
};

/** Counted from 0. */
export const DRUM_CHANNEL = 9;
/** The note on which a drum preset has its own pitch. */
export const DRUM_NOTE = 72;
