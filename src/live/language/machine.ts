import { arithmeticCommands } from "./commands/arithmetic.ts";
import { controlCommands } from "./commands/control.ts";
import { listAndChanceCommands } from "./commands/lists.ts";
import { BUILT_IN_NAMES, noteCommands, type Play } from "./commands/notes.ts";
import { outputCommands } from "./commands/output.ts";
import { sync as syncToBeat, timeCommands } from "./commands/time.ts";
import { findVariableCommand, variableCommands } from "./commands/variables.ts";
import { type CommandFinder, type CommandMap, Dictionary } from "./dictionary.ts";
import { Emitter, type EventHandlers } from "./emitter.ts";
import { LIVE_LIMITS } from "./limits.ts";
import type { Commands, Happening, InstrumentFunction, MachineOptions } from "./options.ts";
import type { Command, ErrorKind, Process } from "./process.ts";
import { copyProgram, isCommand, type Program, refusal, sketch } from "./program.ts";
import { type Host, Scheduler } from "./scheduler.ts";
import type { Scope } from "./scope.ts";

/** At a tempo so slow that the next beat is further off, a replacement does not wait for it. */
const LONGEST_SECONDS_TO_BEAT = 4;

function checkTempo(bpm: number): number {
  if (bpm > 0 && bpm <= LIVE_LIMITS.bpm) return +bpm;
  throw new RangeError(`the tempo is ${bpm}, but must be above 0 and at most ${LIVE_LIMITS.bpm}`);
}

/** The language on a clock that is advanced by hand. Its built-in instruments are silent: `Performer` gives them sound. */
export class VirtualMachine {
  readonly scheduler: Scheduler;
  readonly events: Emitter = new Emitter();
  /** @internal When beat 0 is, on the clock that instruments are told. */ origin = 0;
  readonly #dictionary = new Dictionary();
  readonly #instruments = new Map<unknown, InstrumentFunction>();
  readonly #options: MachineOptions;

  constructor(options: MachineOptions = {}) {
    this.#options = options;
    const host: Host = {
      find: (name) => this.#dictionary.find(name),
      report: (process, kind, message) => this.#report(process, kind, message),
      announce: (type, proc) =>
        this.events.emit(type, type === "fork" ? proc : type === "stop" ? { proc } : { proc, time: this.time }),
    };
    this.scheduler = new Scheduler(host, checkTempo(options.bpm ?? 120));
    this.#dictionary.add(findVariableCommand);
    this.#dictionary.add({
      ...arithmeticCommands(),
      ...variableCommands(),
      ...controlCommands(),
      ...timeCommands((bpm) => (this.bpm = bpm)),
      ...listAndChanceCommands(options.random ?? (() => Math.random())),
      ...noteCommands(this.play),
      ...outputCommands((event, ...args) => {
        this.#trace(event);
        (options.log ?? console.log)(...args);
      }),
    });
    for (const name of BUILT_IN_NAMES) this.defineInstrument(name, () => {});
    const shorthands = { fork: options.onfork, stop: options.onstop, ended: options.onended };
    for (const [type, handlers] of [...Object.entries(options.events ?? {}), ...Object.entries(shorthands)]) {
      for (const handler of [handlers ?? []].flat()) this.events.on(type as "*", handler as EventHandlers["*"]);
    }
    this.addToContext(options.context ?? {}).addCommands([options.plugins ?? [], options.commands ?? []]);
  }

  /** In beats. */
  get time(): number {
    return this.scheduler.time;
  }

  get seconds(): number {
    return this.scheduler.tempo.secondsAt(this.scheduler.time);
  }

  /** The same moment on the clock that instruments are told: the audio context's, if there is one. */
  get when(): number {
    return this.origin + this.seconds;
  }

  get bpm(): number {
    return this.scheduler.tempo.bpm;
  }

  set bpm(bpm: number) {
    this.scheduler.tempo.change(this.time, checkTempo(bpm));
    this.#trace({ type: "tempo", bpm });
  }

  /** The global scope. */
  get context(): Scope {
    return this.scheduler.globals;
  }

  /** Those alive, the oldest first. */
  get processes(): Process[] {
    return [...this.scheduler.alive];
  }

  /** All but those that a finder makes up, such as `@set-x`. */
  get commandNames(): string[] {
    return [...this.#dictionary.names];
  }

  get instrumentNames(): string[] {
    return [...this.#instruments.keys()] as string[];
  }

  findCommand(name: string): Command | undefined {
    return this.#dictionary.find(name);
  }

  /** @throws ProgramError if `run` would refuse the program. */
  check(program: Program): void {
    this.admit(program, false);
  }

  /**
   * Starts a copy of a program. With `sync` it waits for the next beat, unless nothing else is running.
   * @throws ProgramError if it names an unknown command.
   */
  run(program: Program, sync: boolean = true): Process {
    const waits = sync && this.scheduler.alive.size > 0;
    const process = this.scheduler.start(this.admit(program, true), 1);
    if (waits) process.operations.push(syncToBeat);
    return process;
  }

  /**
   * On the next beat, before anything else is due, stops what was run earlier and starts a program in its place.
   * `which` spares the processes that it does not pick. Global variables and the tempo stay.
   * @throws ProgramError, and nothing changes.
   */
  replace(program: Program, which: (process: Process) => boolean = () => true): Process {
    const { scheduler } = this;
    const beat = Math.ceil(this.time);
    const isNear = scheduler.tempo.secondsAt(beat) - this.seconds <= LONGEST_SECONDS_TO_BEAT;
    const process = scheduler.start(this.admit(program, true), 1, undefined, isNear ? beat : this.time);
    process.operations.push(() => scheduler.stopAll((other) => other.root < process.root && which(other)));
    return process;
  }

  /** Runs all that is due in the next `beats`, and tells whether processes remain. An endless loop needs a number. */
  resume(beats: number = Infinity): boolean {
    return this.scheduler.resume(beats);
  }

  /** Runs all that is due before so many seconds from beat 0. */
  advanceTo(seconds: number): void {
    if (!Number.isFinite(seconds)) throw new RangeError(`cannot advance to ${seconds} s`);
    this.scheduler.advanceTo(seconds);
  }

  stop(nameOrProcess: string | Process): void {
    this.scheduler.stop(nameOrProcess);
  }

  stopAll(): void {
    this.scheduler.stopAll();
  }

  /** Later additions override earlier ones and those built in. */
  addCommands(commands: Commands): this {
    if (Array.isArray(commands)) for (const each of commands) this.addCommands(each);
    else this.#dictionary.add(this.#asPlugin(commands) ?? (commands as CommandMap | CommandFinder));
    return this;
  }

  /** Each is then played by `@NAME`. */
  addInstruments(instruments: Readonly<Record<string, InstrumentFunction>>): this {
    for (const [name, instrument] of Object.entries(instruments)) {
      if (typeof instrument !== "function") throw new TypeError(`the instrument ${name} must be a function`);
      this.defineInstrument(name, instrument);
    }
    return this;
  }

  addVoices(instruments: Parameters<this["addInstruments"]>[0]): this {
    return this.addInstruments(instruments);
  }

  /** Sets global variables. */
  addToContext(values: object): this {
    for (const [name, value] of Object.entries(values)) this.context.let(name, value);
    return this;
  }

  addContext(values: object): this {
    return this.addToContext(values);
  }

  /** @internal Returns the checked copy. `promised` are commands that it will have once it starts. */
  protected admit(program: Program, _starts: boolean, promised?: ReadonlySet<string>): unknown[] {
    if (!Array.isArray(program)) throw new TypeError("a program must be a list: parseProgram reads one from text");
    return copyProgram(program, (item, path) => {
      if (isCommand(item) && !promised?.has(item) && !this.findCommand(item)) {
        throw refusal(`Command not found: ${item}`, path);
      }
    });
  }

  /** @internal */
  protected defineInstrument(name: string, instrument: InstrumentFunction): void {
    this.#instruments.set(name, instrument);
    this.#dictionary.add({ [`@${name}`]: (process) => this.play(process, name, process.context) });
  }

  /** @internal */
  protected readonly play: Play = (process, name, scope) => {
    const instrument = this.#instruments.get(name);
    if (!instrument) return process.report("unknown-instrument", `there is no instrument ${sketch(name)}`);
    if (this.#options.trace) {
      this.#trace({ type: "note", inst: name as string, freq: scope.get("freq"), amp: scope.get("amp") });
    }
    instrument(scope, this.when);
  };

  #asPlugin(commands: unknown): CommandMap | undefined {
    try {
      const map = typeof commands === "function" && commands(this);
      return map && typeof map === "object" ? map : undefined;
    } catch {
      // A finder expects a name.
      return undefined;
    }
  }

  #trace(happening: Happening): void {
    this.#options.trace?.({ t: this.time, sec: this.seconds, ...happening });
  }

  #report(process: Process, kind: ErrorKind, cause: string): void {
    const message = `${kind} in ${process.name ?? process.id} ${sketch(process.program)}: ${cause}`;
    this.#trace({ type: "error", kind });
    if (this.#options.onError) this.#options.onError({ kind, message, process });
    else console.error(message);
  }
}
