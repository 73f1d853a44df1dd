import { type AudioStream, deriveStream } from "../../audio/stream.ts";
import { nearestName } from "../../song/nearest-name.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { Instrument } from "../../song/types.ts";
import { BUILT_IN_NAMES, noteCommand } from "../language/commands/notes.ts";
import { VirtualMachine } from "../language/machine.ts";
import type { InstrumentFunction, MachineOptions } from "../language/options.ts";
import type { Process } from "../language/process.ts";
import { copyProgram, type Program, refusal, sketch } from "../language/program.ts";
import type { Scope } from "../language/scope.ts";
import { builtInPart } from "./built-ins.ts";
import { Mixer } from "./mixer.ts";
import { Part } from "./part.ts";
import { type FindPatch, findPart } from "./sources.ts";

export interface PerformerOptions extends MachineOptions {
  /** Finds the files that `@use` names. Without it there are only the presets. */
  findPatch?: FindPatch | undefined;
  /** What sample oscillators read. */
  samples?: Int16Array | undefined;
  /** Told when an instrument gives NaN or infinity and is restarted. `console.error` by default. */
  onWarning?: ((message: string) => void) | undefined;
}

/** How long a note that sustains is held, in beats, unless `dur` is set. */
const USUAL_DURATION = 0.5;

/** The nearest frame. A time halfway between two goes to the later, however it was rounded on its way. */
export const frameAt = (seconds: number): number => Math.round(seconds * SAMPLE_RATE + 1e-4);

/** The language with Timbrel's instruments. Reading its stream advances its clock. */
export class Performer extends VirtualMachine {
  /** @internal */ readonly mixer: Mixer;
  /** @internal It is heard as it runs, so instruments are compiled when a program names them. */ isLive = false;
  readonly #findPatch: FindPatch | undefined;
  readonly #parts = new Map<string, Part>();

  constructor({ commands, plugins, ...options }: PerformerOptions = {}) {
    super(options);
    const { samples, onWarning = console.error } = options;
    this.#findPatch = options.findPatch;
    this.mixer = new Mixer({ bpm: this.bpm, ...(samples && { samples }) }, ({ instrument }) =>
      onWarning(`the instrument ${instrument.name} gave NaN or infinity, and was restarted`),
    );
    for (const name of BUILT_IN_NAMES) this.#install(name, new Part(name, builtInPart(name)));
    this.addCommands({
      // Its instrument was added as the program was started.
      "@use": (process) => void [process.take(), process.take()],
      "@turn": (process) => this.#turn(process),
    });
    this.addCommands([plugins ?? [], commands ?? []]);
  }

  override get bpm(): number {
    return super.bpm;
  }

  override set bpm(bpm: number) {
    const isNew = bpm !== super.bpm;
    super.bpm = bpm;
    if (isNew) this.mixer.cues.push({ type: "tempo", frame: frameAt(this.seconds), bpm });
  }

  /** What `@turn` can reach, such as `bass.filter.frequency`. */
  get knobNames(): string[] {
    return [...this.#parts].flatMap(([name, part]) => [...part.knobs.keys()].map((knob) => `${name}.${knob}`));
  }

  /** Each is a function, an instrument of a song or a file, or a name as `@use` takes it. */
  override addInstruments(instruments: Readonly<Record<string, InstrumentFunction | Instrument | string>>): this {
    for (const [name, source] of Object.entries(instruments)) {
      if (typeof source === "string") this.#install(name, new Part(name, findPart(source, this.#findPatch)));
      else if (typeof source === "object" && source?.units) this.#install(name, new Part(name, { instrument: source }));
      else {
        super.addInstruments({ [name]: source as InstrumentFunction });
        this.#retire(name);
      }
    }
    return this;
  }

  /** Endless stereo at 44.1 kHz, which carries on from where the last stream was left. */
  stream(): AudioStream {
    const { mixer } = this;
    this.isLive = true;
    return deriveStream(mixer, {
      read: (block) => {
        this.advanceTo((mixer.position + (block.length >> 1)) / SAMPLE_RATE);
        return mixer.read(block);
      },
    });
  }

  /** Compiles every instrument now, so that none makes a gap when it is first played. */
  prepare(): void {
    for (const part of this.#parts.values()) this.mixer.prepare(part);
  }

  /** @internal */
  protected override admit(program: Program, starts: boolean): unknown[] {
    const declared = Array.isArray(program) ? this.#findDeclarations(program) : new Map<string, Part>();
    const promised = new Set([...declared.keys()].flatMap((name) => [`@${name}`, `@${name}-note`]));
    const copy = super.admit(program, starts, promised);
    if (!starts) return copy;
    for (const [name, part] of declared) {
      // One that is the same plays on, with its tails and knobs.
      const isSame = JSON.stringify(part.instrument) === JSON.stringify(this.#parts.get(name)?.instrument);
      if (!isSame) this.#install(name, part);
    }
    if (!this.isLive) return copy;
    copyProgram(copy, (item) => {
      const part = typeof item === "string" && this.#parts.get(item.replace(/^@|-note$/g, ""));
      if (part) this.mixer.prepare(part);
    });
    return copy;
  }

  #findDeclarations(program: Program): Map<string, Part> {
    const declared = new Map<string, Part>();
    copyProgram(program, (item, path, list) => {
      if (item !== "@use") return;
      const at = path.at(-1)!;
      const [name, source] = [list[at + 1], list[at + 2]];
      const refuse = (message: string, offset: number) => refusal(message, path.with(-1, at + offset));
      if (typeof name !== "string" || typeof source !== "string" || !/^[^@.]+$/.test(name) || source.startsWith("@")) {
        throw refuse("@use needs a name and an instrument after it, as in: @use keys piano", 0);
      }
      if (this.findCommand(`@${name}`) && !this.instrumentNames.includes(name)) {
        throw refuse(`@${name} is a command already: give the instrument another name`, 1);
      }
      try {
        declared.set(name, new Part(name, findPart(source, this.#findPatch)));
      } catch (error) {
        throw refuse((error as Error).message, 2);
      }
    });
    return declared;
  }

  #install(name: string, part: Part): void {
    this.#retire(name);
    this.#parts.set(name, part);
    this.defineInstrument(name, (scope) => this.#strike(part, scope));
    if (!this.findCommand(`@${name}-note`)) this.addCommands({ [`@${name}-note`]: noteCommand(this.play, name, true) });
  }

  #retire(name: string): void {
    const part = this.#parts.get(name);
    if (part) part.isRetired = true;
    this.#parts.delete(name);
  }

  #strike(part: Part, scope: Scope): void {
    const duration = Number(scope.get("dur"));
    const beats = duration > 0 ? duration : part.sustains ? USUAL_DURATION : Infinity;
    const [freq, amp] = [Number(scope.get("freq")), Number(scope.get("amp"))];
    const cue = part.strike(frameAt(this.seconds), freq, amp, (beats * 60) / this.bpm);
    if (cue) this.mixer.cues.push(cue);
  }

  #turn(process: Process): void {
    const target = String(process.stack.pop());
    const value = process.popNumber("@turn");
    const [name = "", ...rest] = target.split(".");
    const part = this.#parts.get(name);
    const knob = part?.knobs.get(rest.join(".").replace(/(?<=\D)1\./, "."));
    if (!part || !knob) {
      const nearest = nearestName(
        target,
        this.knobNames.filter((each) => !part || each.startsWith(`${name}.`)),
      );
      const kind = part ? "bad-operand" : "unknown-instrument";
      process.report(kind, `there is no knob ${sketch(target)}${nearest ? `. Did you mean ${nearest}?` : ""}`);
    } else if (!Number.isNaN(value)) {
      const raw = Math.max(0, Math.min(128, value));
      this.mixer.cues.push({ type: "turn", part, frame: frameAt(this.seconds), ...knob, value: raw });
    }
  }
}
