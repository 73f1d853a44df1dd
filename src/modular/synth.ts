import { checkedFrames, checkFinite, checkFormat, checkRange, secondsToFrames } from "../audio/quantities.ts";
import { type AudioStream, capacity } from "../audio/stream.ts";
import { partialReset } from "../signal/partial-reset.ts";
import { Program } from "../signal/program.ts";
import { CONTROL, type CompiledPatch, compilePatch, type Patch, type Values } from "./patch.ts";
import { Schedule } from "./schedule.ts";

export interface ModularSynthOptions {
  /** The length of the stream. Endless by default. */
  seconds?: number | undefined;
  /** 44100 by default. */
  sampleRate?: number | undefined;
}

/** A note that was played. Once a later note has taken its voice, these do nothing. */
export interface Note<NoteValue extends string = never> {
  /** Sends the voice's envelopes into their release. */
  release(): void;
  /** Changes its values while it sounds. */
  set(values: Partial<Values<NoteValue | "hz">>): void;
}

function checkValues(kind: string, values: Partial<Values<string>>, known: Values<string>): [string, number][] {
  const given = Object.entries(values).filter((entry): entry is [string, number] => entry[1] !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(known, name)) {
      throw new RangeError(`the patch has no ${kind} "${name}": it has ${Object.keys(known).join(", ") || "none"}`);
    }
    checkFinite(name, value);
  }
  return given;
}

/** A patch, compiled and playing. Its samples do not depend on the size of the blocks that are read. */
export class ModularSynth<NoteValue extends string = never, Control extends string = never, Shared = undefined>
  implements AudioStream
{
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  readonly #patch: CompiledPatch;
  readonly #program: Program;
  /** By voice. */
  readonly #restarts: (() => void)[];
  readonly #schedule = new Schedule();
  readonly #controls: Record<string, number>;
  #position = 0;
  #notesPlayed = 0;

  constructor(patch: Patch<NoteValue, Control, Shared>, { seconds, sampleRate }: ModularSynthOptions = {}) {
    this.sampleRate = checkFormat({ sampleRate }).sampleRate;
    this.frames = (seconds ?? Infinity) === Infinity ? Infinity : checkedFrames("seconds", seconds!, this.sampleRate);
    this.#patch = compilePatch(patch, this.sampleRate);
    const { compiled, carriedStates } = this.#patch;
    this.#program = new Program(compiled);
    this.#restarts = carriedStates.map((spared, voice) => partialReset(this.#program, compiled, voice, spared));
    this.#controls = { ...this.#patch.controlDefaults };
    this.channels = this.#program.channels;
  }

  /** The seconds that have been read. In a scheduled action, that is the action's time. */
  get time(): number {
    return this.#position / this.sampleRate;
  }

  /** The values that the controls have now. */
  get controls(): Values<Control> {
    return { ...this.#controls } as Values<Control>;
  }

  /** Starts a note now, on the next voice in turn. With `seconds`, it is released after that long. */
  play(values: Partial<Values<NoteValue | "hz">> = {}, { seconds }: { seconds?: number } = {}): Note<NoteValue> {
    const { voices, noteDefaults } = this.#patch;
    const given = checkValues("note value", values, noteDefaults);
    const length = seconds === undefined ? undefined : checkedFrames("seconds", seconds, this.sampleRate);
    const number = this.#notesPlayed++;
    const voice = number % voices;
    const setIfOwned = (control: string, value: number): void => {
      if (this.#notesPlayed <= number + voices) this.#program.set(control, value);
    };
    const setValues = (entries: [string, number][]): void => {
      for (const [name, value] of entries) setIfOwned(CONTROL.note(voice, name), value);
    };
    const release = (): void => setIfOwned(CONTROL.held(voice), 0);
    setValues([...Object.entries(noteDefaults), ...given]);
    this.#program.set(CONTROL.started(voice), 1);
    this.#program.set(CONTROL.held(voice), 1);
    this.#restarts[voice]!();
    if (length !== undefined) this.#schedule.add(this.#position + length, release);
    return { release, set: (changes) => setValues(checkValues("note value", changes, noteDefaults)) };
  }

  /** Sets controls from the next frame on. */
  set(controls: Partial<Values<Control>>): void {
    for (const [name, value] of checkValues("control", controls, this.#controls)) {
      this.#controls[name] = value;
      this.#program.set(CONTROL.global(name), value);
    }
  }

  /** Calls `action` when the stream reaches a time, to the frame. A time that has passed means now. */
  at(seconds: number, action: () => void): void {
    this.#schedule.add(checkedFrames("the time", seconds, this.sampleRate), action);
  }

  /** Calls `action` with 0 now, and with 1, 2, 3… at each interval from now. Returns what stops that. */
  every(seconds: number, action: (step: number) => void): () => void {
    checkRange("the interval", seconds, 1 / this.sampleRate, Number.MAX_VALUE);
    const start = this.#position;
    let isStopped = false;
    const plan = (step: number): void =>
      this.#schedule.add(start + secondsToFrames(step * seconds, this.sampleRate), () => {
        if (isStopped) return;
        plan(step + 1);
        action(step);
      });
    plan(0);
    return () => {
      isStopped = true;
    };
  }

  read(block: Float32Array): number {
    const program = this.#program;
    const wanted = Math.min(capacity(block, this.channels), this.frames - this.#position);
    for (let done = 0; done < wanted; ) {
      this.#schedule.runUntil(this.#position);
      const count = Math.min(wanted - done, program.room, this.#schedule.nextFrame - this.#position);
      const finite = program.step(count);
      if (finite < count) this.#failAt(this.#position + finite);
      program.copyBlock(block, done, count);
      this.#position += count;
      done += count;
    }
    return wanted;
  }

  #failAt(frame: number): never {
    const time = (frame / this.sampleRate).toFixed(3);
    throw new RangeError(`the patch gave NaN or infinity at ${time} s: look for runaway feedback or a division by 0`);
  }
}
