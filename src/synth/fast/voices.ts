import type { Program } from "../../signal/program.ts";
import type { Patch } from "../../song/types.ts";
import { firstVoices } from "../../song/wiring.ts";
import type { InstrumentMatch } from "../match-units.ts";
import { NAMES, parseStateName } from "./names.ts";

/** The note that a voice plays. It outlives the program that plays it. */
export class VoiceControls {
  note = 0;
  gain = 1;
  held = false;
  readonly #names: { note: string; gain: string; held: string };

  constructor(number: number) {
    this.#names = { note: NAMES.note(number), gain: NAMES.gain(number), held: NAMES.held(number) };
  }

  play(note: number, gain: number, held: boolean): void {
    this.note = note;
    this.gain = gain;
    this.held = held;
  }

  writeTo(program: Program): void {
    program.set(this.#names.note, this.note);
    program.set(this.#names.gain, this.gain);
    program.set(this.#names.held, this.held ? 1 : 0);
  }
}

/** What a voice of a new patch carries on from. */
export interface VoiceSource {
  /** In the old patch. */
  voice: number;
  /** By unit: its index in the old instrument, or -1. */
  units: readonly number[];
}

export function findVoiceSources(before: Patch, after: Patch, matches: InstrumentMatch[]): (VoiceSource | undefined)[] {
  const starts = firstVoices(before);
  return after.flatMap(({ numVoices }, index) => {
    const { instrument, units } = matches[index]!;
    const oldVoices = before[instrument]?.numVoices ?? 0;
    return Array.from({ length: numVoices }, (_, voice) =>
      voice < oldVoices ? { voice: starts[instrument]! + voice, units } : undefined,
    );
  });
}

/** The name that a state or a delay line had in the old patch. */
export function formerName(name: string, sources: readonly (VoiceSource | undefined)[]): string | undefined {
  const parts = parseStateName(name);
  if (!parts) return name;
  const source = sources[parts.voice];
  const unit = source?.units[parts.unit] ?? -1;
  return unit < 0 ? undefined : NAMES.state(source!.voice, unit, parts.label);
}
