import type { Program } from "../../signal/program.ts";
import { assertValidPatch } from "../../song/check.ts";
import type { Patch } from "../../song/types.ts";
import { parameterOf, TRACKING, unitDefinition } from "../../song/units.ts";
import { countVoices, delayLength } from "../../song/wiring.ts";
import { matchUnits } from "../match-units.ts";
import type { SyncListener, Synthesizer, SynthesizerOptions } from "../synthesizer.ts";
import { BlockRunner } from "./block-runner.ts";
import { type CompiledPatch, compileChecked, copyPatch } from "./compile-patch.ts";
import { NAMES } from "./names.ts";
import { findVoiceSources, formerName, VoiceControls } from "./voices.ts";

interface FastOptions extends SynthesizerOptions {
  /** @internal Runs the compiled patch that is given, in place of a plain program. */
  program?: Program;
}

/** Plays a patch by compiling it to WebAssembly SIMD. */
export class FastSynthesizer implements Synthesizer {
  onSync: SyncListener | undefined;
  readonly #samples: Int16Array | undefined;
  readonly #frozen: boolean;
  #bpm = 120;
  #patch: Patch = [];
  #volumes: number[] = [];
  #voices: VoiceControls[] = [];
  /** A frozen synthesizer has none until it first renders, so that setting it up compiles only once. */
  #runner: BlockRunner | undefined;

  constructor(patch: Patch | CompiledPatch, options: FastOptions = {}) {
    const { bpm = 120, samples, frozen = false, program } = options;
    this.#samples = samples;
    this.#frozen = frozen && Array.isArray(patch);
    this.setTempo(bpm);
    this.#swap(patch, program);
  }

  get ticksUsed(): number {
    return this.#runner?.ticksUsed ?? 0;
  }

  noteOn(voice: number, note: number, gain = 1): void {
    this.#play(voice, note, gain, true);
    this.#runner?.program.resetGroup(voice);
  }

  noteOff(voice: number): void {
    const { note, gain } = this.#voice(voice);
    this.#play(voice, note, gain, false);
  }

  /** A knob acts at once. A choice, such as a wave's type, changes the structure and compiles the patch again. */
  setParameter(instrument: number, unit: number, name: string, value: number): void {
    const source = this.#patch[instrument]?.units[unit];
    if (!source) throw new RangeError(`the patch has no unit ${unit} in instrument ${instrument}`);
    const parameter = unitDefinition(source.type)?.parameters.find((each) => each.name === name);
    if (!parameter) throw new RangeError(`${source.type || "an empty unit"} has no parameter ${JSON.stringify(name)}`);
    if (!Number.isFinite(value)) throw new RangeError(`${name} must be a finite number, not ${value}`);
    if (parameterOf(source, name) === value) return;
    if (parameter.kind === "knob") {
      source.parameters[name] = value;
      this.#setControl(NAMES.knob(instrument, unit, name), value / 128);
      return;
    }
    const patch = copyPatch(this.#patch);
    patch[instrument]!.units[unit]!.parameters[name] = value;
    this.setPatch(patch);
  }

  setVolume(instrument: number, volume: number): void {
    if (!this.#patch[instrument]) throw new RangeError(`the patch has no instrument ${instrument}`);
    if (this.#volumes[instrument] === volume) return;
    this.#volumes[instrument] = volume;
    this.#setControl(NAMES.volume(instrument), volume);
  }

  setTempo(bpm: number): void {
    if (!(bpm > 0)) throw new RangeError(`the tempo is ${bpm}, but must be above 0`);
    if (bpm === this.#bpm) return;
    this.#bpm = bpm;
    if (this.#runner && (this.#frozen || !this.#writeTempo(this.#runner))) this.#load(this.#compile(this.#patch));
  }

  setPatch(patch: Patch | CompiledPatch): void {
    this.#swap(patch);
  }

  reset(): void {
    for (let voice = 0; voice < this.#voices.length; voice++) this.#play(voice, 0, 1, false);
    if (!this.#runner) return;
    this.#runner.program.reset();
    this.#runner.frame = 0;
  }

  render(output: Float32Array, start: number, frames: number, ticks: number = Infinity): number {
    if (start < 0 || 2 * (start + frames) > output.length) {
      throw new RangeError(`frames ${start} to ${start + frames} do not fit in ${output.length} stereo samples`);
    }
    const runner = this.#runner ?? this.#load(this.#compile(this.#patch));
    return runner.render(output, start, frames, ticks, this.onSync);
  }

  #swap(next: Patch | CompiledPatch, program?: Program): void {
    if (Array.isArray(next)) assertValidPatch(next);
    const patch = copyPatch(Array.isArray(next) ? next : next.patch);
    const matches = matchUnits(this.#patch, patch);
    const sources = findVoiceSources(this.#patch, patch, matches);
    const volumes = matches.map(({ instrument }) => this.#volumes[instrument] ?? 1);
    // Compiling comes first, so that a failure leaves the old patch playing.
    const isDeferred = this.#frozen && !this.#runner;
    const compiled = !Array.isArray(next) ? next : isDeferred ? undefined : this.#compile(patch, volumes);
    this.#voices = Array.from({ length: countVoices(patch) }, (_, number) => {
      const voice = new VoiceControls(number);
      const old = sources[number] && this.#voices[sources[number].voice];
      if (old) voice.play(old.note, old.gain, old.held);
      return voice;
    });
    this.#patch = patch;
    this.#volumes = volumes;
    if (compiled) this.#load(compiled, (name) => formerName(name, sources), program);
  }

  #compile(patch: Patch, volumes: readonly number[] = this.#volumes): CompiledPatch {
    return compileChecked(patch, { bpm: this.#bpm, samples: this.#samples, frozen: this.#frozen, volumes });
  }

  #load(compiled: CompiledPatch, nameBefore?: (name: string) => string | undefined, program?: Program): BlockRunner {
    const runner = new BlockRunner(compiled, program);
    if (!this.#writeTempo(runner)) return this.#load(this.#compile(this.#patch), nameBefore);
    if (this.#runner) {
      runner.program.continueFrom(this.#runner.program, nameBefore);
      runner.frame = this.#runner.frame;
    }
    this.#writeControls(runner.program);
    this.#runner = runner;
    return runner;
  }

  #writeControls(program: Program): void {
    for (const voice of this.#voices) voice.writeTo(program);
    for (const [instrument, volume] of this.#volumes.entries()) program.set(NAMES.volume(instrument), volume);
  }

  /** Returns false if a delay has become too short for the way that it was compiled. */
  #writeTempo({ compiled, program }: BlockRunner): boolean {
    for (const [time, shortest] of compiled.beatTimes) {
      const frames = delayLength(time, TRACKING.tempo, this.#bpm);
      if (frames < shortest) return false;
      program.set(NAMES.beatTime(time), frames);
    }
    return true;
  }

  #setControl(name: string, value: number): void {
    if (this.#frozen && this.#runner) this.#load(this.#compile(this.#patch));
    this.#runner?.program.set(name, value);
  }

  #play(number: number, note: number, gain: number, held: boolean): void {
    const voice = this.#voice(number);
    voice.play(note, gain, held);
    if (this.#runner) voice.writeTo(this.#runner.program);
  }

  #voice(number: number): VoiceControls {
    const voice = this.#voices[number];
    if (!voice) throw new RangeError(`the patch has ${this.#voices.length} voices, so there is no voice ${number}`);
    return voice;
  }
}
