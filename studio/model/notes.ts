export const RELEASE = 0;
export const HOLD = 1;
export const HIGHEST_NOTE = 255;
export const NO_PATTERN = -1;

/** Notes count from two octaves below C-0, so middle C, C-4, is 72 and MIDI's numbers are 12 less. */
export const noteOf = (octave: number, semitone: number): number => 12 * (octave + 2) + semitone;

const NAMES = ["C-", "C#", "D-", "D#", "E-", "F-", "F#", "G-", "G#", "A-", "A#", "B-"];

const hex = (note: number): string => note.toString(16).toUpperCase().padStart(2, "0");

/** A note outside octaves 0 to 9 is shown in hexadecimal, as on an effect track. */
export function noteText(note: number, isEffect = false): string {
  if (note === HOLD) return isEffect ? "··" : "···";
  if (isEffect) return hex(note);
  if (note === RELEASE) return "off";
  const octave = Math.floor(note / 12) - 2;
  return octave >= 0 && octave <= 9 ? `${NAMES[note % 12]}${octave}` : `$${hex(note)}`;
}

/** 0 to 9, then A to Z as they are typed, then 36 and up. */
export const patternText = (pattern: number): string =>
  pattern < 0 ? "·" : pattern.toString(pattern < 36 ? 36 : 10).toUpperCase();

const codesOf = (keys: string): string[] =>
  keys.split(" ").map((key) => (key.length > 1 ? key : /\d/.test(key) ? `Digit${key}` : `Key${key}`));

/** Two rows of keys by their places, whatever their caps say. The upper one starts an octave higher. */
export const LOWER_KEYS = codesOf("Z S X D C V G B H N J M Comma L Period Semicolon Slash");
export const UPPER_KEYS = codesOf("Q 2 W 3 E R 5 T 6 Y 7 U I 9 O 0 P");

export function semitoneOfKey(code: string): number | undefined {
  if (LOWER_KEYS.includes(code)) return LOWER_KEYS.indexOf(code);
  return UPPER_KEYS.includes(code) ? 12 + UPPER_KEYS.indexOf(code) : undefined;
}
