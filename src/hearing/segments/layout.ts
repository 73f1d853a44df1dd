import { checkWhole } from "../../audio/quantities.ts";
import { LONGEST_DFT } from "../dft/frame-transform.ts";
import { checkPositive } from "../settings.ts";
import { millisecondsToSamples } from "../signal.ts";
import type { MonoSignal } from "../tensor.ts";

export interface Framing {
  windowMs: number;
  /** From one window to the next. */
  stepMs: number;
  segmentMs: number;
  /** From one segment to the next. */
  strideMs: number;
  /** Extra steps on each side of a segment. */
  borderSteps: number;
}

const MOST_STEPS = 2 ** 20;

/** Where segments and their steps lie in a signal. */
export class SegmentLayout {
  readonly windowSamples: number;
  readonly stepSamples: number;
  readonly segmentSamples: number;
  readonly strideSamples: number;
  /** In a segment, borders included. */
  readonly steps: number;
  /** Where each step's window starts, from the start of its segment. */
  readonly stepOffsets: readonly number[];
  readonly bins: number;

  constructor(sampleRate: number, { windowMs, stepMs, segmentMs, strideMs, borderSteps }: Framing) {
    const samplesIn = (name: string, ms: number): number => {
      const samples = millisecondsToSamples(checkPositive(`the ${name}`, ms), sampleRate);
      if (samples < 1) throw new RangeError(`a ${name} of ${ms} ms is less than a sample at ${sampleRate} Hz`);
      return samples;
    };
    this.windowSamples = checkWhole("the samples in a window", samplesIn("window", windowMs), 1, LONGEST_DFT);
    this.stepSamples = samplesIn("step", stepMs);
    this.segmentSamples = samplesIn("segment", segmentMs);
    this.strideSamples = samplesIn("stride", strideMs);
    const inner = Math.round(segmentMs / stepMs);
    if (inner < 1) throw new RangeError(`a segment of ${segmentMs} ms holds no step of ${stepMs} ms`);
    this.steps = checkWhole(
      "the steps in a segment",
      inner + 2 * checkWhole("borderSteps", borderSteps, 0),
      1,
      MOST_STEPS,
    );
    this.stepOffsets = Array.from({ length: this.steps }, (_, step) => (step - borderSteps) * this.stepSamples);
    this.bins = Math.floor(this.windowSamples / 2) + 1;
  }

  countSegments(length: number): number {
    return Math.max(Math.trunc((length - this.segmentSamples) / this.strideSamples) + 1, 0);
  }

  /** The samples beyond the last whole segment. Not above 0 for a signal shorter than one. */
  tail(length: number): number {
    return (length - this.segmentSamples) % this.strideSamples || 0;
  }

  /** How many samples `pad` adds: nearly a segment, and up to a whole number of steps. */
  padding(length: number): number {
    return Math.max(this.segmentSamples - this.stepSamples - (this.tail(length) % this.stepSamples), 0);
  }

  pad(signal: MonoSignal, value = 0): Float64Array {
    const padded = new Float64Array(signal.length + this.padding(signal.length)).fill(value, signal.length);
    padded.set(signal);
    return padded;
  }
}
