import { checkFinite, checkWhole } from "../audio/quantities.ts";
import { type CompiledGraph, compile } from "../signal/compile.ts";
import { type Feedback, Graph } from "../signal/graph.ts";
import { clamp } from "../signal/math.ts";
import type { Operand, Signal } from "../signal/signal.ts";
import { eachChannel, isStereo, type MonoOrStereo, type Stereo } from "./channels.ts";
import { combine } from "./nodes/mixing.ts";
import { plainScope, signal, withScope } from "./scope.ts";

/** Named numbers. */
export type Values<Name extends string> = Readonly<Record<Name, number>>;
/** Named values as a graph sees them. */
export type Signals<Name extends string> = Readonly<Record<Name, Signal>>;

/** What all parts of a patch can read. */
export interface PatchInputs<Control extends string, Shared> {
  controls: Signals<Control>;
  shared: Shared;
}

export interface VoiceInputs<NoteValue extends string, Control extends string, Shared>
  extends PatchInputs<Control, Shared> {
  /** The values of the note that the voice plays. */
  note: Signals<NoteValue | "hz">;
  /** 1 from the start of a note to its release, else 0. */
  held: Signal;
  /** Which voice this is, from 0. */
  index: number;
}

/** A synth as functions that build its graph. They run once, when it is compiled. */
export interface Patch<NoteValue extends string = never, Control extends string = never, Shared = undefined> {
  /** From 1 to 256. 8 by default. */
  voices?: number;
  /** What each note can set, with the defaults. There is always `hz`. */
  note?: Values<NoteValue>;
  /** What can be set for the whole synth while it plays, with the first values. */
  controls?: Values<Control>;
  /** Builds what always runs and all voices can read, such as global LFOs. */
  shared?(controls: Signals<Control>): Shared;
  /** Builds one voice. If any is stereo, so is the mix. */
  voice(inputs: VoiceInputs<NoteValue, Control, Shared>): Operand | Stereo;
  /** Builds the effects on the sum of the voices. */
  master?(mix: MonoOrStereo, inputs: PatchInputs<Control, Shared>): Operand | Stereo;
  /** Whether the output is clipped to ±1, as it is by default. */
  clip?: boolean;
}

export interface CompiledPatch {
  compiled: CompiledGraph;
  voices: number;
  noteDefaults: Values<string>;
  controlDefaults: Values<string>;
  /** By voice: the names of the states that a note's reset must spare. */
  carriedStates: string[][];
}

const MOST_VOICES = 256;

/** The names of the program's controls. */
export const CONTROL = {
  global: (name: string): string => `control ${name}`,
  note: (voice: number, name: string): string => `note ${voice} ${name}`,
  started: (voice: number): string => `started ${voice}`,
  held: (voice: number): string => `held ${voice}`,
} as const;

function controlsOf(graph: Graph, values: Values<string>, nameOf: (name: string) => string): Signals<string> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, graph.control(nameOf(name), checkFinite(name, value))]),
  );
}

function resultOf(part: string, result: Operand | Stereo): MonoOrStereo {
  const check = (channel: Operand): Signal => signal(channel, `what ${part} returns`);
  return isStereo(result) ? [check(result[0]), check(result[1])] : check(result);
}

export function compilePatch<NoteValue extends string, Control extends string, Shared>(
  patch: Patch<NoteValue, Control, Shared>,
  sampleRate: number,
): CompiledPatch {
  if (typeof patch?.voice !== "function") throw new TypeError("a patch needs a voice function");
  const voices = checkWhole("voices", patch.voices ?? 8, 1, MOST_VOICES);
  const noteDefaults = { hz: 440, ...patch.note };
  const controlDefaults = { ...patch.controls };
  const graph = new Graph();
  const global = plainScope(graph, sampleRate);
  const carriedStates: string[][] = [];

  const buildVoice = (inputs: PatchInputs<Control, Shared>, index: number): MonoOrStereo => {
    const [started, held] = [graph.control(CONTROL.started(index)), graph.control(CONTROL.held(index))];
    const note = controlsOf(graph, noteDefaults, (name) => CONTROL.note(index, name));
    const carried: string[] = [];
    carriedStates.push(carried);
    const pausingState = (initial: number): Feedback => {
      carried.push(`${index} ${carried.length}`);
      return graph.state({ initial, integer: true, name: carried.at(-1) });
    };
    const build = (): MonoOrStereo => {
      const output = resultOf("voice", patch.voice({ ...inputs, note, held, index }));
      return eachChannel(output, (channel) => channel.multiply(started));
    };
    return graph.within(graph.group(), () => withScope({ ...global, started, held, pausingState }, build));
  };
  const output = withScope(global, () => {
    const controls = controlsOf(graph, controlDefaults, CONTROL.global);
    const inputs = { controls, shared: patch.shared?.(controls) as Shared };
    const outputs = Array.from({ length: voices }, (_, index) => buildVoice(inputs, index));
    const mix = combine(outputs, (terms) => graph.mix(terms));
    const mastered = patch.master ? resultOf("master", patch.master(mix, inputs)) : mix;
    return patch.clip === false ? mastered : eachChannel(mastered, (channel) => clamp(channel, -1, 1));
  });
  const compiled = compile(graph, { channels: isStereo(output) ? output : [output] });
  return { compiled, voices, noteDefaults, controlDefaults, carriedStates };
}
