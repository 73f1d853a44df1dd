import { WAVES } from "../../song/units.ts";
import type { Part, Step } from "./plan.ts";

/** A stretch of the sample bank, in 16-bit words. */
export interface Sample {
  start: number;
  loopStart: number;
  /** At least 1. */
  loopLength: number;
}

export interface SampleTable {
  samples: Sample[];
  /** Each sample oscillator's index into `samples`. */
  indexes: Map<Step, number>;
}

export const isSampler = (step: Step): boolean => step.type === "oscillator" && step.switches.type === WAVES.sample;

/** The distinct samples that the oscillators play. */
export function sampleTable(parts: Part[]): SampleTable {
  const samples: Sample[] = [];
  const indexes = new Map<Step, number>();
  for (const step of parts.flatMap((part) => part.steps).filter(isSampler)) {
    const { samplestart, loopstart, looplength } = step.switches;
    const sample = { start: samplestart!, loopStart: loopstart!, loopLength: Math.max(looplength!, 1) };
    const known = samples.findIndex((other) => JSON.stringify(other) === JSON.stringify(sample));
    indexes.set(step, known < 0 ? samples.push(sample) - 1 : known);
  }
  return { samples, indexes };
}

/** Copies the words that the samples cover out of a bank, each once, and moves the samples' starts to match. */
export function extractSamples(table: SampleTable, bank: Int16Array): SampleTable & { words: Int16Array } {
  const words: number[] = [];
  const moved = new Map<Sample, Sample>();
  let copiedUpTo = 0;
  for (const sample of table.samples.toSorted((a, b) => a.start - b.start)) {
    copiedUpTo = Math.max(copiedUpTo, sample.start);
    moved.set(sample, { ...sample, start: words.length - (copiedUpTo - sample.start) });
    const end = sample.start + sample.loopStart + sample.loopLength;
    for (; copiedUpTo < end; copiedUpTo++) words.push(bank[copiedUpTo] ?? 0);
  }
  return { ...table, samples: table.samples.map((sample) => moved.get(sample)!), words: Int16Array.from(words) };
}
