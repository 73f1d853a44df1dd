export type ToMachine =
  /** With `isFresh` the text gets a new machine, which takes over only if the text has no mistake. */
  | { type: "run"; id: number; text: string; line: number; isFresh: boolean }
  | { type: "interrupt" }
  | { type: "read"; frames: number };

export interface Mistake {
  message: string;
  line: number | undefined;
}

export interface MachineState {
  words: string[];
  /** The top of the data stack, bottom first. */
  stack: number[];
  depth: number;
}

export type FromMachine =
  | { type: "ran"; id: number; mistake: Mistake | undefined; state: MachineState }
  | { type: "printed"; text: string }
  | { type: "failed"; mistake: Mistake }
  /** Interleaved stereo. */
  | { type: "samples"; samples: Float32Array };
