import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { decodePcm } from "../../src/audio/index.ts";
import {
  adjustSilence,
  deltas,
  fullScaleGain,
  Hearing,
  MelSpectrogram,
  mfcc,
  millisecondsToSamples,
  noisyActivation,
  powerToDecibels,
  readSignal,
  samplesToMilliseconds,
} from "../../src/hearing/index.ts";
import { openAudioFile } from "../../src/node/audio-files/index.ts";
import { describeWith, sharedPath } from "../support/needs.ts";

const load = (name) => JSON.parse(readFileSync(sharedPath("reference/hearing", `${name}.json`), "utf8"));
const open = (name) => openAudioFile(sharedPath("reference/hearing", name));

/** The recorded numbers have seven digits. */
const SEVEN_DIGITS = (expected) => 1e-6 + 1e-6 * Math.abs(expected);
/** The original settles in single precision. */
const SETTLING = () => 2e-5;

function expectNumbers(label, actual, expected, tolerance = SEVEN_DIGITS) {
  expect(actual.length, label).toBe(expected.length);
  const at = expected.findIndex((value, i) =>
    value === "NaN" ? !Number.isNaN(actual[i]) : !(Math.abs(actual[i] - value) <= tolerance(value)),
  );
  expect(at, `${label}: ${actual[at]} is not ${expected[at]}`).toBe(-1);
}

function expectTensor(label, actual, expected, tolerance?) {
  expect(actual.shape, label).toEqual(expected.shape);
  expectNumbers(label, actual.data, expected.data, tolerance);
}

const channels = ({ E, L, I }) => ({ excitatory: E, leak: L, inhibitory: I });
const inhibition = (p) => ({
  strength: p.On ? p.Gi : 0,
  feedForward: p.FF,
  feedForwardOffset: p.FF0,
  maxVersusMean: p.MaxVsAvg,
  feedback: p.FB,
  feedbackTime: p.FBTau,
});

function optionsOf({ DFT, Mel, GaborFilters: size, Kwta, ...p }) {
  const { FBank: bank } = Mel;
  const { XX1 } = Kwta;
  return {
    compatible: true,
    ...{
      windowMs: p.WinMs,
      stepMs: p.StepMs,
      segmentMs: p.SegmentMs,
      strideMs: p.StrideMs,
      borderSteps: p.BorderSteps,
    },
    power: { smoothing: DFT.PrevSmooth, currentWeight: DFT.CurSmooth, logOffset: DFT.LogOffSet, logOfZero: DFT.LogMin },
    mel: {
      ...{ bands: bank.NFilters, lowHz: bank.LoHz, highHz: bank.HiHz, logOffset: bank.LogOff, logOfZero: bank.LogMin },
      ...{ normalize: bank.Renorm, normalLow: bank.RenormMin, normalHigh: bank.RenormMax },
    },
    coefficients: Mel.NCoefs,
    gabor: {
      ...{ steps: size.SizeX, bands: size.SizeY, strideSteps: size.StrideX, strideBands: size.StrideY },
      ...{ gain: size.Gain, distribute: size.Distribute },
      layout: p.GborOutPoolsX > 0 ? "pools" : p.ByTime ? "flat-by-time" : "flat",
      filters: p.GaborSpecs.map((spec) => ({
        ...{ disabled: spec.Off, wavelength: spec.WaveLen, orientation: spec.Orientation, phase: spec.PhaseOffset },
        ...{ sigmaWidth: spec.SigmaWidth, sigmaLength: spec.SigmaLength },
        ...{ circleEdge: spec.CircleEdge, circular: spec.Circular },
      })),
    },
    neighbourInhibition: p.NeighInhib.On && p.NeighInhib.Gi,
    kwta: {
      by: Kwta.On && p.KwtaPool ? "pool" : "layer",
      ...{ maxIterations: Kwta.Iters, tolerance: Kwta.DelActThr, activityTime: Kwta.ActTau },
      ...{ layer: inhibition(Kwta.LayFFFB), pool: inhibition(Kwta.PoolFFFB) },
      ...{ conductance: channels(Kwta.Gbar), reversal: channels(Kwta.Erev) },
      activation: { threshold: XX1.Thr, gain: XX1.Gain, noiseVariance: XX1.NVar },
    },
  };
}

const STAGES = {
  ...{ PowerSegment: "power", LogPowerSegment: "logPower", MelFBankSegment: "mel", Energy: "energy" },
  ...{ MFCCSegment: "mfcc", MFCCDeltas: "deltas", GborOutput: "gabor", ExtGi: "inhibition", GborKwta: "kwta" },
};

describeWith(["../shared"], "against recorded output", () => {
  const CASES = ["speech-defaults", "chirp-bytime", "tones-smoothed", "speech-narrow-bands", "speech-layer"];
  it.each(CASES)("gives emer/auditory's numbers for %s", async (name) => {
    const { wav, prepare, params, derived, MelFilters, GaborKernels, segments } = load(name);
    const file = await open(wav);
    const hearing = new Hearing(file.sampleRate, optionsOf(params));
    const { layout, melBank } = hearing;
    let signal = await readSignal(file, { gain: fullScaleGain(file) });
    expect(signal.length).toBe(derived.FileSamples);
    if (prepare.AdjustForSilence) {
      const { add, existing } = prepare.AdjustForSilence;
      const change = adjustSilence(signal, file.sampleRate, { wantedMs: add, existingMs: existing });
      expect(change.changeMs).toBe(derived.AdjustForSilenceReturn);
      signal = change.signal;
    }
    if (prepare.Pad) signal = layout.pad(signal, prepare.Pad.value);
    expect(derived).toMatchObject({
      ...{ SignalSamples: signal.length, SegCnt: layout.countSegments(signal.length), BinPts: melBank.edgeBins },
      ...{ WinSamples: layout.windowSamples, StepSamples: layout.stepSamples, Steps: layout.stepOffsets },
      ...{ SegmentSamples: layout.segmentSamples, StrideSamples: layout.strideSamples, SegmentSteps: layout.steps },
    });
    expectNumbers("edges", melBank.edgesHz, derived.HzPts);
    const rows = melBank.filters.flatMap(({ weights }) =>
      Array.from({ length: MelFilters.shape[1] }, (_, at) => weights[at] ?? 0),
    );
    expectNumbers("mel filters", rows, MelFilters.data);
    expectTensor("kernels", hearing.gaborBank.kernels, GaborKernels);
    for (const expected of segments) {
      const segment = hearing.segment(signal, expected.segment, { shiftMs: expected.add });
      expect(segment.validSteps).toBe(expected.validSteps);
      for (const [key, stage] of Object.entries(STAGES).filter(([key]) => key in expected)) {
        expectTensor(stage, segment[stage], expected[key], stage === "kwta" ? SETTLING : SEVEN_DIGITS);
      }
      if (expected.GborKwta) expect(segment.kwta.iterations).toBe(expected.kwtaIterations);
    }
  });

  it("gives emer/auditory's scalars", () => {
    const scalars = load("scalars");
    for (const { ms, rate, samples } of scalars.MSecToSamples) expect(millisecondsToSamples(ms, rate)).toBe(samples);
    for (const { ms, rate, samples } of scalars.SamplesToMSec)
      expect(samplesToMilliseconds(samples, rate)).toBeCloseTo(ms, 5);
    for (const { bits, stored, value } of scalars.SampleScale) {
      const bytes = Buffer.alloc(bits / 8);
      bytes.writeIntLE(stored, 0, bits / 8);
      const format = { sampleRate: 8000, channels: 1, sampleFormat: `s${bits}` };
      const decoded = new Float32Array(1);
      decodePcm(bytes, format, decoded);
      expect((decoded[0] * fullScaleGain(format)) / value).toBeCloseTo(1, 5);
    }
    for (const { rate, StrideMs, length, SegCnt, Tail, paddedLength } of scalars.Layout) {
      const { layout } = new Hearing(rate, { strideMs: StrideMs });
      const found = [layout.countSegments(length), layout.tail(length), layout.pad(new Float32Array(length)).length];
      expect(found).toEqual([Math.max(SegCnt, 0), Tail, paddedLength]);
    }
    for (const { rate, length, add, existing, returned, newLength } of scalars.AdjustForSilence) {
      const { signal, changeMs } = adjustSilence(new Float32Array(length), rate, {
        wantedMs: add,
        existingMs: existing,
      });
      expect([changeMs, signal.length]).toEqual([returned, newLength]);
    }
    const activate = noisyActivation();
    expectNumbers(
      "activation",
      scalars.NoisyXX1.map(({ x }) => activate(x)),
      scalars.NoisyXX1.map(({ y }) => y),
      SETTLING,
    );
  });

  it.each([0, 1])("gives librosa's numbers for case %i", async (index) => {
    const { wav, firstSamples, cases } = load("librosa-speech");
    const { params, ...expected } = cases[index];
    const signal = (await readSignal(await open(wav))).subarray(0, firstSamples);
    const sizes = { size: params.n_fft, window: params.win_length, step: params.hop_length, bands: params.n_mels };
    const power = new MelSpectrogram(params.sr, sizes).analyze(signal);
    const cepstra = mfcc(powerToDecibels(power), params.n_mfcc);
    expectTensor("power", power, expected.melPower);
    expectTensor("decibels", powerToDecibels(power), expected.melDb);
    expectTensor("mfcc", cepstra, expected.mfcc);
    expectTensor("deltas", deltas(cepstra), expected.mfccDelta);
  });
});
