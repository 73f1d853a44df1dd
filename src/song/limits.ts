/** What Timbrel refuses to go past. Each is far above real use, and keeps a bad file from exhausting time or memory. */
export const LIMITS = {
  /** It also holds for a file with its YAML aliases written out. */
  fileBytes: 8_388_608,
  /** Lists and mappings inside one another. */
  nesting: 64,
  /** Uses of YAML anchors. */
  aliases: 10_000,
  seconds: 21_600,
  voices: 1024,
  tracks: 1024,
  /** In the whole patch, disabled ones included. */
  units: 8192,
  /** Running units, counted once for each voice. */
  unitsInAllVoices: 65_536,
  /** Counted once for each voice. A line takes 256 kB. */
  delayLines: 4096,
  /** Signals on the stack at once. */
  stackDepth: 2048,
} as const;
