import { checkSampleRate } from "../../audio/pcm/format.ts";
import { checkFinite, checkRange, checkWhole } from "../../audio/quantities.ts";
import type { AudioSource } from "../../audio/stream.ts";
import { FrameTransform } from "../dft/frame-transform.ts";
import { SignalTail } from "../frames.ts";
import { withDefaults } from "../settings.ts";
import { fullScaleGain, millisecondsToSamples, openAt, type SignalOptions, signalBlocks } from "../signal.ts";
import { type MonoSignal, zeros } from "../tensor.ts";
import { cosineTable } from "./cepstrum.ts";
import { checkNeighbourShape, GaborBank, type GaborSettings } from "./gabor.ts";
import { Kwta, type KwtaOptions } from "./kwta.ts";
import { type Framing, SegmentLayout } from "./layout.ts";
import { MelBank, type MelSettings } from "./mel-bank.ts";
import { type PowerSettings, powerSettings, smooth } from "./power.ts";
import { Segment, type Stages } from "./segment.ts";

export interface HearingOptions extends Partial<Framing> {
  /** Gives the numbers of emer/auditory 1.8.1, with its faults in energy, deltas and narrow bands. */
  compatible?: boolean;
  power?: Partial<PowerSettings>;
  mel?: Partial<MelSettings>;
  /** How many MFCCs: 13, or one per band if there are fewer bands. */
  coefficients?: number;
  gabor?: Partial<GaborSettings>;
  /** Off by default. `true` is a strength of 0.6. */
  neighbourInhibition?: boolean | number;
  kwta?: KwtaOptions;
}

export interface ShiftOptions {
  /** Moves every window later, or earlier if negative, to line up sounds of different lengths. */
  shiftMs?: number | undefined;
}

export interface SegmentStreamOptions extends SignalOptions, ShiftOptions {
  /** Pads the end with this value, as `layout.pad` does. */
  pad?: number | undefined;
}

const FRAMING: Framing = { windowMs: 25, stepMs: 10, segmentMs: 100, strideMs: 100, borderSteps: 2 };

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** Cuts sound into segments, and takes each from power through mel bands and Gabor filters to a sparse code. */
export class Hearing {
  readonly sampleRate: number;
  readonly layout: SegmentLayout;
  readonly melBank: MelBank;
  readonly #stages: Stages;
  readonly #transform: FrameTransform;

  /** @throws RangeError with the reason, if the settings are impossible. */
  constructor(sampleRate: number, options: HearingOptions = {}) {
    const {
      compatible = false,
      power,
      mel,
      coefficients,
      gabor,
      neighbourInhibition = false,
      kwta,
      ...framing
    } = options;
    checkSampleRate(sampleRate);
    this.sampleRate = sampleRate;
    this.layout = new SegmentLayout(sampleRate, withDefaults("framing", FRAMING, framing));
    const { windowSamples, steps, bins } = this.layout;
    if (compatible && steps > bins) {
      throw new RangeError(`the compatible energy needs no more steps in a segment (${steps}) than bins (${bins})`);
    }
    this.melBank = new MelBank(sampleRate, windowSamples, mel, compatible);
    const { bands } = this.melBank.settings;
    const rows = checkWhole(
      `the number of coefficients from ${bands} bands`,
      coefficients ?? Math.min(13, bands),
      1,
      bands,
    );
    const strength = typeof neighbourInhibition === "boolean" ? 0.6 * Number(neighbourInhibition) : neighbourInhibition;
    this.#stages = {
      compatible,
      power: powerSettings(power),
      mel: this.melBank,
      neighbourInhibition: checkRange("neighbourInhibition", strength, 0, Number.MAX_VALUE),
      cosines: once(() => cosineTable(rows, bands)),
      gabor: once(() => new GaborBank(bands, steps, gabor ?? {})),
      kwta: once(() => new Kwta(this.gaborBank.shape, kwta)),
    };
    // The default kernels need not fit a caller who never asks for them.
    if (gabor || kwta) this.#stages.kwta();
    if (strength > 0) checkNeighbourShape(this.gaborBank.shape);
    this.#transform = new FrameTransform(windowSamples);
  }

  get gaborBank(): GaborBank {
    return this.#stages.gabor();
  }

  /** Any segment of a signal. One past the end has no valid steps. */
  segment(signal: MonoSignal, index: number, { shiftMs = 0 }: ShiftOptions = {}): Segment {
    return this.#analyse(signal, checkWhole("the segment", index, 0), this.#startOf(index, shiftMs));
  }

  *segments(signal: MonoSignal, options: ShiftOptions = {}): Generator<Segment> {
    const count = this.layout.countSegments(signal.length);
    for (let index = 0; index < count; index++) yield this.segment(signal, index, options);
  }

  /** The segments of a source of any length, in constant memory. The highest integer of a file counts as 1. */
  async *stream(
    source: AudioSource,
    { shiftMs = 0, pad, ...options }: SegmentStreamOptions = {},
  ): AsyncGenerator<Segment> {
    const { layout } = this;
    const stream = openAt(source, this.sampleRate);
    const reach = layout.stepOffsets.at(-1)! + layout.windowSamples;
    const tail = new SignalTail();
    let index = 0;
    const next = (): Segment => this.#analyse(tail.samples, index, this.#startOf(index++, shiftMs) - tail.start);
    const gain = options.gain ?? fullScaleGain(stream as object);
    for await (const block of signalBlocks(stream, { ...options, gain })) {
      tail.append(block);
      while (index < layout.countSegments(tail.end) && this.#startOf(index, shiftMs) + reach <= tail.end) yield next();
      tail.forgetBefore(this.#startOf(index, shiftMs) + layout.stepOffsets[0]!);
    }
    if (pad !== undefined) tail.append(new Float64Array(layout.padding(tail.end)).fill(checkFinite("pad", pad)));
    while (index < layout.countSegments(tail.end)) yield next();
  }

  #startOf(index: number, shiftMs: number): number {
    return index * this.layout.strideSamples + millisecondsToSamples(checkFinite("shiftMs", shiftMs), this.sampleRate);
  }

  #analyse(signal: MonoSignal, index: number, start: number): Segment {
    const { steps, bins, stepOffsets, windowSamples } = this.layout;
    const validSteps = stepOffsets.findLastIndex((offset) => start + offset + windowSamples <= signal.length) + 1;
    const power = zeros(bins, steps);
    const { data } = power;
    const { lanes, power: result } = this.#transform;
    const take = (step: number, lane: number): void => {
      for (let bin = 0; bin < bins; bin++) data[bin * steps + step] = result[bin * lanes + lane]!;
    };
    this.#transform.each(signal, validSteps, (step) => start + stepOffsets[step]!, take);
    smooth(power, validSteps, this.#stages.power);
    return new Segment(index, power, validSteps, this.#stages);
  }
}
