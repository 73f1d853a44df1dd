/** What a program may use. A process that goes past one of these is ended, and the others play on. */
export const LIVE_LIMITS = {
  /** Values, commands and lists that a process runs without its time advancing. */
  steps: 10_000,
  /** Waits of one process within a beat. */
  waitsPerBeat: 10_000,
  /** Values on a stack, or variables in a scope. */
  values: 65_536,
  /** Characters in a text that `@+` makes. */
  characters: 65_536,
  /** Processes alive that were started from one written list. */
  copies: 20_000,
  /** Steps that those processes take together within a beat. */
  stepsPerBeat: 2_000_000,
  bpm: 10_000,
  /** A program with more lists inside one another, or more items, is refused. */
  nesting: 256,
  items: 1_000_000,
} as const;
