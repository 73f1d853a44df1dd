import type { DlsBank, DlsPlayback, DlsSample } from "./dls-bank.ts";

export interface SampleOscillator {
  /** All the raw parameters of an `oscillator` unit that plays the sample in tune. */
  parameters: Record<string, number>;
  /** What the oscillator cannot do as the bank asks. */
  warnings: string[];
}

const SAMPLE_OSCILLATOR_TYPE = 4;
/** The raw value that leaves transpose, detune and shape neutral. Detune has this many steps to a semitone. */
const CENTRE = 64;
const MAX_RAW = 128;
/** An oscillator that is not transposed reads one word for each frame at 44.1 kHz on this MIDI note. */
const UNITY_KEY = 72;
const MAX_LOOP_VALUE = 65535;
const DEFAULT_PLAYBACK: DlsPlayback = { rootKey: 60, cents: 0, gainDb: 0, loop: undefined };

function findSample({ samples }: DlsBank, name: string | number): number {
  if (typeof name === "number") {
    if (samples[name]) return name;
    throw new RangeError(`the bank has no sample ${name}: its ${samples.length} samples are numbered from 0`);
  }
  const plain = (text: string) => text.trim().toLowerCase();
  const exact = samples.findIndex((sample) => sample.name === name);
  const index = exact >= 0 ? exact : samples.findIndex((sample) => plain(sample.name) === plain(name));
  if (index >= 0) return index;
  const alike = samples.filter((sample) => plain(sample.name).includes(plain(name).slice(0, 3))).slice(0, 8);
  const hint = alike.length > 0 ? `; it has ${alike.map((sample) => JSON.stringify(sample.name)).join(", ")}` : "";
  throw new RangeError(`the bank has no sample named ${JSON.stringify(name)}${hint}`);
}

function tune(sample: DlsSample, { rootKey, cents }: DlsPlayback, warnings: string[]) {
  const semitones = UNITY_KEY - rootKey + 12 * Math.log2(sample.sampleRate / 44100) + cents / 100;
  const whole = Math.round(semitones);
  const reachable = Math.max(-CENTRE, Math.min(CENTRE, whole));
  if (reachable !== whole) warnings.push(`transpose ends ${Math.abs(whole - reachable)} semitones short of the pitch`);
  return { transpose: CENTRE + reachable, detune: CENTRE + Math.round(CENTRE * (semitones - whole)) };
}

function loopOf({ frames }: DlsSample, { loop }: DlsPlayback, warnings: string[]) {
  // The oscillator always loops, so a sample without a loop holds its last frame.
  const { start, length } = loop?.length ? loop : { start: frames - 1, length: 1 };
  if (start + length > frames) warnings.push(`the loop ends at frame ${start + length}, past the sample's ${frames}`);
  if (Math.max(start, length) > MAX_LOOP_VALUE) {
    const asked = loop?.length
      ? `the loop starts at frame ${start} and lasts ${length}`
      : `the sample has ${frames} frames`;
    warnings.push(`${asked}, but an oscillator counts to ${MAX_LOOP_VALUE}, so it is cut short`);
  }
  return { loopstart: Math.min(start, MAX_LOOP_VALUE), looplength: Math.min(length, MAX_LOOP_VALUE) };
}

/** Turns a sample's name, in any letter case, or its index into the parameters of a sample oscillator. */
export function sampleOscillator(bank: DlsBank, name: string | number): SampleOscillator {
  const index = findSample(bank, name);
  const sample = bank.samples[index]!;
  const refuse = (cause: string) => new RangeError(`sample ${index} ${JSON.stringify(sample.name)} ${cause}`);
  if (!sample.isInteger || sample.bits !== 16 || sample.channels !== 1) {
    const kind = `${sample.bits}-bit ${sample.isInteger ? "PCM" : "sound that is not integer PCM"}`;
    throw refuse(`is ${sample.channels}-channel ${kind}, but an oscillator reads only mono 16-bit PCM`);
  }
  if (sample.frames === 0 || sample.sampleRate === 0) throw refuse("is empty");
  if (sample.offset % 2 === 1) throw refuse("starts at an odd byte, but an oscillator reads whole words");
  const regions = bank.instruments.flatMap((instrument) => instrument.regions);
  const playback =
    sample.playback ??
    regions.find((region) => region.sample === index && region.playback)?.playback ??
    DEFAULT_PLAYBACK;
  const warnings: string[] = [];
  const parameters = {
    ...tune(sample, playback, warnings),
    phase: 0,
    color: MAX_RAW,
    shape: CENTRE,
    gain: Math.min(MAX_RAW, Math.round(MAX_RAW * 10 ** (playback.gainDb / 20))),
    type: SAMPLE_OSCILLATOR_TYPE,
    samplestart: sample.offset / 2,
    ...loopOf(sample, playback, warnings),
  };
  return { parameters, warnings };
}
