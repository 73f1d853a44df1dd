import { assertValidPatch } from "../../song/check.ts";
import type { Patch } from "../../song/types.ts";
import { unitDefinition } from "../../song/units.ts";
import { NonFiniteError, type SyncListener, type Synthesizer, type SynthesizerOptions } from "../synthesizer.ts";
import { Machine } from "./machine.ts";
import type { Voice } from "./running-unit.ts";
import { createVoices } from "./voices.ts";

const SYNC_INTERVAL = 256;

const copyPatch = (patch: Patch): Patch =>
  patch.map((instrument) => ({
    ...instrument,
    units: instrument.units.map((unit) => ({
      ...unit,
      parameters: { ...unit.parameters },
      varargs: unit.varargs?.slice(),
    })),
  }));

/**
 * Runs every unit of every voice for every frame, with nothing skipped or precomputed. It is slow, and it is the
 * definition of the sound: other engines are tested against it.
 */
export class ReferenceSynthesizer implements Synthesizer {
  onSync: SyncListener | undefined;
  readonly #machine: Machine;
  #patch: Patch = [];
  #voices: Voice[] = [];
  #ticksUsed = 0;

  constructor(patch: Patch, { bpm = 120, samples = new Int16Array(0) }: SynthesizerOptions = {}) {
    this.#machine = new Machine(bpm, samples);
    this.setTempo(bpm);
    this.setPatch(patch);
  }

  get ticksUsed(): number {
    return this.#ticksUsed;
  }

  noteOn(voice: number, note: number, gain = 1): void {
    const { units } = Object.assign(this.#voice(voice), { note, gain, held: true });
    for (const unit of units) unit?.restart();
  }

  noteOff(voice: number): void {
    this.#voice(voice).held = false;
  }

  setParameter(instrument: number, unit: number, name: string, value: number): void {
    const source = this.#patch[instrument]?.units[unit];
    if (!source) throw new RangeError(`the patch has no unit ${unit} in instrument ${instrument}`);
    const parameter = unitDefinition(source.type)?.parameters.find((each) => each.name === name);
    if (!parameter) throw new RangeError(`a ${source.type} unit has no parameter ${JSON.stringify(name)}`);
    if (!Number.isFinite(value)) throw new RangeError(`${name} cannot be ${value}`);
    if (parameter.kind === "knob") {
      source.parameters[name] = value;
      for (const voice of this.#voices) if (voice.instrument === instrument) voice.units[unit]?.readKnobs();
    } else {
      const patch = copyPatch(this.#patch);
      patch[instrument]!.units[unit]!.parameters[name] = value;
      this.setPatch(patch);
    }
  }

  setVolume(instrument: number, volume: number): void {
    if (!this.#patch[instrument]) throw new RangeError(`the patch has no instrument ${instrument}`);
    for (const voice of this.#voices) if (voice.instrument === instrument) voice.volume = volume;
  }

  setTempo(bpm: number): void {
    if (!(bpm > 0)) throw new RangeError(`the tempo is ${bpm}, but must be above 0`);
    this.#machine.bpm = bpm;
  }

  setPatch(patch: Patch): void {
    assertValidPatch(patch);
    const copy = copyPatch(patch);
    this.#voices = createVoices(copy, this.#patch, this.#voices);
    this.#patch = copy;
    const syncUnits = this.#voices.flatMap((voice) => voice.units).filter((unit) => unit?.source.type === "sync");
    this.#machine.syncValues = new Float32Array(syncUnits.length);
  }

  reset(): void {
    const volumes = this.#voices.map((voice) => voice.volume);
    this.#voices = createVoices(this.#patch, [], []);
    for (const [number, voice] of this.#voices.entries()) voice.volume = volumes[number]!;
    this.#machine.reset();
  }

  render(output: Float32Array, start: number, frames: number, ticks: number = Infinity): number {
    const machine = this.#machine;
    const { buses } = machine;
    if (start < 0 || 2 * (start + frames) > output.length) {
      throw new RangeError(`frames ${start} to ${start + frames} do not fit in ${output.length} stereo samples`);
    }
    let done = 0;
    for (this.#ticksUsed = 0; done < frames && this.#ticksUsed < ticks; done++) {
      this.#runVoices();
      if (!Number.isFinite(buses[0]! + buses[1]! + machine.ticks)) {
        throw new NonFiniteError(this.#patch, machine.culprit ?? machine.instrument, machine.frame);
      }
      if (machine.frame % SYNC_INTERVAL === 0) this.onSync?.(machine.syncValues, this.#ticksUsed);
      for (let channel = 0; channel < 2; channel++) {
        output[2 * (start + done) + channel] = buses[channel]!;
        buses[channel] = 0;
      }
      this.#ticksUsed += machine.ticks;
      machine.frame++;
    }
    return done;
  }

  #runVoices(): void {
    const machine = this.#machine;
    machine.beginFrame();
    for (const voice of this.#voices) {
      machine.instrument = voice.instrument;
      for (const unit of voice.units) unit?.run(machine);
      machine.watchStack();
    }
  }

  #voice(number: number): Voice {
    const voice = this.#voices[number];
    if (!voice) throw new RangeError(`the patch has ${this.#voices.length} voices, so there is no voice ${number}`);
    return voice;
  }
}
