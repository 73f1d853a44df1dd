import {
  assertPlayable,
  assertValidPatch,
  countVoices,
  type Instrument,
  isActive,
  type Patch,
  type Song,
  UNITS,
  type Unit,
  type UnitType,
} from "timbrel/song";
import type { CompiledPatch } from "timbrel/synth";
import { isSame } from "../model/basics.ts";
import type { Arrangement, KnobTurn, ToPlayer } from "./protocol.ts";

export type Compile = (patch: Patch, bpm: number) => Promise<CompiledPatch>;

export const arrangementOf = ({ bpm, rowsPerBeat, score }: Song): Arrangement => ({ bpm, rowsPerBeat, score });

const parametersOf = (unit: Unit, kind: "knob" | "choice"): string[] =>
  (UNITS[unit.type as UnitType]?.parameters ?? []).filter((each) => each.kind === kind).map(({ name }) => name);

/** What it takes a compiler to change. */
function structureOf({ numVoices, units }: Instrument): unknown {
  const choices = (unit: Unit): number[] => parametersOf(unit, "choice").map((name) => unit.parameters[name] ?? 0);
  return [numVoices, units.map((unit) => [unit.type, unit.id ?? 0, !unit.disabled, unit.varargs, choices(unit)])];
}

const isBuiltAlike = (a: Instrument, b: Instrument | undefined): b is Instrument =>
  a === b || (b !== undefined && isSame(structureOf(a), structureOf(b)));

function turnsBetween(before: Instrument, after: Instrument, instrument: number): KnobTurn[] {
  return after.units.flatMap((next, unit) => {
    const { parameters } = before.units[unit]!;
    if (parameters === next.parameters) return [];
    const turned = parametersOf(next, "knob").filter((name) => next.parameters[name] !== parameters[name]);
    return turned.map((name) => ({ instrument, unit, name, value: next.parameters[name] ?? 0 }));
  });
}

function passes(check: () => void): boolean {
  try {
    check();
    return true;
  } catch {
    return false;
  }
}

/** While some are soloed, those that play what other instruments give them stay on, so that a solo has its reverb. */
function volumesOf(patch: Patch, solo: readonly number[]): number[] {
  return patch.map(({ mute, units }, index) => {
    if (solo.includes(index)) return 1;
    const isBus = units.some((unit) => isActive(unit) && unit.type === "in");
    return mute || (solo.length > 0 && !isBus) ? 0 : 1;
  });
}

/**
 * Keeps a player up with the song. Knobs, notes and tempo go straight to it, and a change of structure goes through the
 * compiler. Of a song with errors it gets as much as fits the last good one.
 */
export class SongLink {
  readonly #compile: Compile;
  readonly #send: (message: ToPlayer) => void;
  readonly #onError: (error: unknown) => void;
  #wanted: Song | undefined;
  #solo: readonly number[] = [];
  #heard: Song | undefined;
  #volumes: number[] = [];
  #compiling: Promise<void> | undefined;
  #refused: Patch | undefined;
  #isStale = false;

  constructor(compile: Compile, send: (message: ToPlayer) => void, onError: (error: unknown) => void) {
    this.#compile = compile;
    this.#send = send;
    this.#onError = onError;
  }

  /** The song that the player has. */
  get heard(): Song | undefined {
    return this.#heard;
  }

  follow(song: Song, solo: readonly number[]): void {
    this.#wanted = song;
    this.#solo = solo;
    this.#catchUp();
  }

  /** Compiles again although the patch is the same, as for another sample bank. */
  refresh(): void {
    this.#isStale = true;
    this.#catchUp();
  }

  /** Resolves once all that can be sent has been. */
  async settled(): Promise<void> {
    while (this.#compiling) await this.#compiling;
  }

  #catchUp(): void {
    const [wanted, heard] = [this.#wanted, this.#heard];
    if (!wanted) return;
    const isAlike =
      heard?.patch.length === wanted.patch.length &&
      heard.patch.every((each, at) => isBuiltAlike(each, wanted.patch[at]));
    const needsCompiler = (this.#isStale || !isAlike) && wanted.patch !== this.#refused;
    if (needsCompiler && !this.#compiling && passes(() => assertPlayable(wanted))) this.#compiling = this.#swap(wanted);
    if (heard?.patch.length === wanted.patch.length) this.#sendChanges(heard, wanted);
  }

  async #swap(song: Song): Promise<void> {
    this.#isStale = false;
    try {
      const compiled = await this.#compile(song.patch, song.bpm);
      this.#volumes = volumesOf(song.patch, this.#solo);
      this.#send({ type: "patch", compiled, arrangement: arrangementOf(song), volumes: this.#volumes });
      this.#heard = song;
    } catch (error) {
      this.#refused = song.patch;
      this.#onError(error);
    }
    this.#compiling = undefined;
    this.#catchUp();
  }

  #sendChanges(heard: Song, wanted: Song): void {
    if (!heard.patch.every(({ numVoices }, at) => numVoices === wanted.patch[at]!.numVoices)) return;
    let patch = heard.patch.map((each, at) => (isBuiltAlike(each, wanted.patch[at]) ? wanted.patch[at] : each));
    if (!passes(() => assertValidPatch(patch))) patch = heard.patch;
    const turns = patch.flatMap((each, at) => turnsBetween(heard.patch[at]!, each, at));
    if (turns.length > 0) this.#send({ type: "knobs", turns });
    this.#heard = { ...heard, patch };

    const arrangement = arrangementOf(wanted);
    const fits = (): boolean =>
      countVoices(wanted.score.tracks) <= countVoices(patch) && passes(() => assertPlayable({ ...arrangement, patch }));
    if (!isSame(arrangement, arrangementOf(heard)) && fits()) {
      this.#send({ type: "arrangement", arrangement });
      this.#heard = { ...arrangement, patch };
    }

    const volumes = volumesOf(wanted.patch, this.#solo);
    if (!isSame(volumes, this.#volumes)) this.#send({ type: "volumes", volumes });
    this.#volumes = volumes;
  }
}
