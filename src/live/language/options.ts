import type { Printed } from "./commands/output.ts";
import type { CommandFinder, CommandMap } from "./dictionary.ts";
import type { EventHandlers } from "./emitter.ts";
import type { ErrorKind, Process } from "./process.ts";
import type { Scope } from "./scope.ts";

/** Plays a note. `when` is in seconds: on the audio context's clock if there is one, or else since beat 0. */
export type InstrumentFunction = (scope: Scope, when: number) => void;

/** A function is first offered the machine, as a plug-in that returns a map. If it returns none, it is a finder. */
export type Commands = CommandMap | CommandFinder | ((vm: never) => CommandMap) | readonly Commands[];

export type Happening =
  | { type: "note"; inst: string; freq: unknown; amp: unknown }
  | Printed
  | { type: "tempo"; bpm: number }
  | { type: "error"; kind: ErrorKind };

/** `t` is in beats and `sec` in seconds. */
export type TraceEvent = { t: number; sec: number } & Happening;

/** A mistake that showed while a program ran. */
export interface Mishap {
  kind: ErrorKind;
  /** Names the process and the cause. */
  message: string;
  process: Process;
}

export interface MachineOptions {
  /** 120 by default. */
  bpm?: number | undefined;
  /** Gives numbers from 0 up to 1. `Math.random` by default; see `seededRandom`. */
  random?: (() => number) | undefined;
  /** Gets what `@print`, `@log` and `@debug` report. `console.log` by default. */
  log?: ((...args: unknown[]) => void) | undefined;
  /** By default the message goes to `console.error`. */
  onError?: ((mishap: Mishap) => void) | undefined;
  /** Called at once with every note, output, change of tempo and error. */
  trace?: ((event: TraceEvent) => void) | undefined;
  commands?: Commands | undefined;
  plugins?: Commands | undefined;
  /** Global variables. */
  context?: object | undefined;
  events?: { [Type in keyof EventHandlers]?: EventHandlers[Type] | EventHandlers[Type][] } | undefined;
  onfork?: EventHandlers["fork"] | undefined;
  onstop?: EventHandlers["stop"] | undefined;
  onended?: EventHandlers["ended"] | undefined;
}
