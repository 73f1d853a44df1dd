import type { Feedback, Graph } from "../signal/graph.ts";
import { type Operand, Signal } from "../signal/signal.ts";

/** What the nodes of one voice, or of the part that all voices share, are built in. */
export interface Scope {
  readonly graph: Graph;
  readonly sampleRate: number;
  /** 0 until the voice's first note, and 1 from then on. */
  readonly started: Signal;
  /** 1 from the start of a note to its release, else 0. */
  readonly held: Signal;
  /** Gives each source of noise a seed of its own. */
  nextSeed(): number;
  /** An integer that carries on from note to note, but may stand still while the voice cannot be heard. */
  pausingState(initial: number): Feedback;
}

/** The scope of what is not a voice: it has always started, and never pauses. */
export function plainScope(graph: Graph, sampleRate: number): Scope {
  let seeds = 0;
  const always = graph.signal(1);
  const pausingState = (initial: number): Feedback => graph.state({ initial, integer: true, persistent: true });
  return { graph, sampleRate, started: always, held: always, nextSeed: () => seeds++, pausingState };
}

let current: Scope | undefined;

export function withScope<T>(scope: Scope, build: () => T): T {
  const outer = current;
  current = scope;
  try {
    return build();
  } finally {
    current = outer;
  }
}

export function currentScope(): Scope {
  if (current) return current;
  throw new Error("nodes can be made only inside the shared, voice and master functions of a patch");
}

/** The frames per second of the synth that is being built. */
export const sampleRate = (): number => currentScope().sampleRate;

/** A number as a constant signal. A signal is returned as it is. `name` is for the error that anything else gets. */
export function signal(value: Operand, name = "a signal"): Signal {
  if (value instanceof Signal || Number.isFinite(value)) return currentScope().graph.signal(value);
  const found = Array.isArray(value) ? "a stereo pair" : typeof value === "string" ? `"${value}"` : String(value);
  throw new TypeError(`${name} must be a finite number or a mono signal, not ${found}`);
}

/** The entry of `choices` that an option names. */
export function choose<T>(name: string, choices: Readonly<Record<string, T>>, choice: string): T {
  if (Object.hasOwn(choices, choice)) return choices[choice]!;
  throw new RangeError(`${name} must be one of ${Object.keys(choices).join(", ")}, not "${choice}"`);
}

export interface MemoryOptions {
  /** Its first value. 0 by default. */
  initial?: number;
  /** Each note gives it its first value again. By default it carries on. */
  perNote?: boolean;
  /** It holds a 32-bit integer or a mask. */
  integer?: boolean;
}

/** One sample of memory, for nodes of your own: `output` is what `feed` was given a sample earlier. */
export function memory({ initial, perNote = false, integer }: MemoryOptions = {}): Feedback {
  return currentScope().graph.state({ initial, integer, persistent: !perNote });
}
