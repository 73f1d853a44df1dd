/** A program runs in blocks of at most this many frames, which never cross a multiple of it on its clock. */
export const BLOCK_FRAMES = 256;
export const BLOCK_BYTES: number = 4 * BLOCK_FRAMES;

/** Buffers have room for a vector that overruns, and their odd stride keeps them in different cache sets. */
export const BUFFER_BYTES: number = BLOCK_BYTES + 64;

/** The addresses of the words that every program starts its memory with. */
export const HEADER = {
  /** Frames since the last reset, modulo 2³². */
  clock: 0,
  /** The length of the current block in bytes of one buffer. */
  blockBytes: 4,
  /** Set when a control has changed or a group was reset. */
  changed: 8,
  /** Set when the plan no longer fits what is awake. */
  planIsStale: 12,
  planEnd: 16,
  /** States below this are flushed to zero when the block ends. */
  flushBelow: 20,
  /** A word of `awake` bits for what belongs to no group. */
  alwaysAwake: 24,
} as const;

/** A buffer of zeros, which stands in for every signal that sleeps. */
export const SILENCE = 64;

/** Where results go that nothing reads. */
export const DUMP: number = SILENCE + BUFFER_BYTES;

export const FIRST_FREE: number = DUMP + BUFFER_BYTES;

/**
 * Byte offsets in a task's record. Each output is a cell of two words: where readers find the signal now (its buffer, or
 * `SILENCE`), and its buffer. The addresses of the task's operands follow the outputs.
 */
export const TASK = { awake: 0, mask: 4, outputsEnd: 8, outputs: 12 } as const;
export const CELL = { current: 0, buffer: 4, bytes: 8 } as const;

/** Byte offsets in a step of the schedule. The addresses of its tasks' records follow. */
export const STEP = { kernel: 0, lanes: 4, end: 8, tasks: 12 } as const;

/** Byte offsets in a call of the plan. The addresses of the records of the tasks in its lanes follow. */
export const CALL = { kernel: 0, end: 4, tasks: 8 } as const;

/** Byte offsets in a sleeper's record. The addresses of its values follow, then the address and bytes of each ring. */
export const SLEEPER = {
  awake: 0,
  bit: 4,
  inputs: 8,
  threshold: 12,
  quietBlocks: 16,
  blocksNeeded: 20,
  valuesEnd: 24,
  end: 28,
  values: 32,
} as const;
