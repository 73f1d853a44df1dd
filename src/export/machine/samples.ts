import type { Part } from "../plan/plan.ts";
import { extractSamples, isSampler, type SampleTable, sampleTable } from "../plan/tables.ts";

/** How many words before its start an oscillator can read whose phase or frequency is sent below zero. */
export const LEAD_IN = 4096;
const PHASE = 2;
const FREQUENCY = 6;

export interface EmbeddedSamples extends SampleTable {
  /** Two for each word: its low and high byte, after adding 32768. */
  entries: number[];
  leadIn: number;
}

export const runsSamplesBackwards = (parts: Part[]): boolean =>
  parts.some(({ steps }) => steps.some((s) => isSampler(s) && (s.modulated[PHASE] || s.modulated[FREQUENCY])));

/** The words of a bank that the parts can read. Each sample starts `leadIn` words early. */
export function embedSamples(parts: Part[], bank: Int16Array, leadIn: number): EmbeddedSamples {
  const table = sampleTable(parts);
  const samples = table.samples.map((each) => ({ ...each, loopStart: each.loopStart + leadIn }));
  const padded = new Int16Array(leadIn + bank.length);
  padded.set(bank, leadIn);
  const { words, ...extracted } = extractSamples({ ...table, samples }, padded);
  return { ...extracted, leadIn, entries: Array.from(words).flatMap((word) => [word & 255, (word >> 8) + 128]) };
}
