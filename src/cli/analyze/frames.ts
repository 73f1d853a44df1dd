import type { AudioFile } from "../../audio/files/decoder.ts";
import { type CentredFraming, type FrameRun, frameRuns } from "../../hearing/frames.ts";
import { cepstralTable, DELTA_REACH, deltas, MelSpectrogram, powerToDecibels } from "../../hearing/mel-spectrogram.ts";
import { OnsetDetector } from "../../hearing/onsets.ts";
import { PitchTracker } from "../../hearing/pitch.ts";
import { checkPositive } from "../../hearing/settings.ts";
import { millisecondsToSamples, signalBlocks } from "../../hearing/signal.ts";
import { multiplyRows, type Tensor, tabulate } from "../../hearing/tensor.ts";
import { type Analysis, columnOf, type Feature, type Row } from "./analysis.ts";
import { type AnalyzeFlags, originOf, signalOptionsOf } from "./options.ts";

/** Replaces the coefficients at one place of each row by their deltas, which need the rows to either side. */
async function* withDeltas(rows: AsyncIterable<Row>, place: number): AsyncGenerator<Row> {
  const span = 2 * DELTA_REACH + 1;
  const recent: Row[] = [];
  let slopes: Float64Array | undefined;
  const replaced = ({ seconds, values }: Row): Row => ({ seconds, values: values.with(place, slopes!) });
  const measure = (): Float64Array => {
    const window = tabulate(
      recent[0]!.values[place]!.length,
      recent.length,
      (row, frame) => recent[frame]!.values[place]![row]!,
    );
    return columnOf(deltas(window).data, span, DELTA_REACH);
  };
  for await (const row of rows) {
    if (recent.push(row) > span) recent.shift();
    if (recent.length < span) continue;
    const first = slopes ? DELTA_REACH : 0;
    slopes = measure();
    yield* recent.slice(first, DELTA_REACH + 1).map(replaced);
  }
  // With too few frames this throws the reason.
  if (recent.length > 0) slopes ??= measure();
  yield* recent.slice(DELTA_REACH + 1).map(replaced);
}

function spectrogramFor(sampleRate: number, flags: AnalyzeFlags): MelSpectrogram {
  const samplesIn = (name: string, ms: number | undefined) =>
    ms === undefined ? undefined : millisecondsToSamples(checkPositive(name, ms), sampleRate);
  const window = samplesIn("--window", flags.window);
  return new MelSpectrogram(sampleRate, {
    ...{ size: flags.fft ?? window, window, step: samplesIn("--step", flags.step) },
    ...{ bands: flags.bands, lowHz: flags.low, highHz: flags.high, scale: flags.htk ? "htk" : "slaney" },
  });
}

function describe(
  { sampleRate, settings, edgesHz }: MelSpectrogram,
  coefficients: number,
): Record<string, Omit<Feature, "name">> {
  const binsHz = Array.from(
    { length: Math.floor(settings.size / 2) + 1 },
    (_, bin) => (bin * sampleRate) / settings.size,
  );
  return {
    spectrum: { title: "spectrum", shape: [binsHz.length], unit: "dB", hertz: binsHz },
    mel: { title: "mel spectrogram", shape: [settings.bands], unit: "dB", hertz: edgesHz.slice(1, -1) },
    mfcc: { title: "MFCC", shape: [coefficients], unit: "dB" },
    deltas: { title: "MFCC deltas", shape: [coefficients], unit: "dB per frame" },
    pitch: { title: "pitch", shape: [2], unit: "Hz", labels: ["hertz", "clarity"] },
  };
}

/** Centred frames under a Hann window, with librosa's numbers. */
export function analyzeFrames(sampleRate: number, flags: AnalyzeFlags): Analysis {
  const { features: names, range = 80 } = flags;
  if (range < 0) throw new RangeError(`--range must be at least 0, not ${range}`);
  const signal = signalOptionsOf(flags);
  const spectrogram = spectrogramFor(sampleRate, flags);
  const { size, step, bands } = spectrogram.settings;
  const cosines = cepstralTable(flags.coefficients ?? Math.min(20, bands), bands);
  const tracker = names.includes("pitch")
    ? new PitchTracker(sampleRate, { step, lowHz: flags.low || undefined, highHz: flags.high })
    : undefined;
  const usesBands = names.some((name) => ["mel", "mfcc", "deltas"].includes(name));
  const powers = [...(usesBands ? ["bands" as const] : []), ...(names.includes("spectrum") ? ["power" as const] : [])];

  // Runs are cut for the longest frame, of the same parity so that there are as many. Shorter ones lie in its middle.
  const framing: CentredFraming = { size: Math.max(size, (tracker?.framing.size ?? 0) + (size % 2)), step };
  const centred = (run: FrameRun, length: number): FrameRun => ({
    ...run,
    start: run.start + (framing.size >> 1) - (length >> 1),
  });
  const runsOf = (audio: AudioFile) => frameRuns(signalBlocks(audio, signal), framing);
  const peaks = { bands: 0, power: 0 };

  async function findPeaks(audio: AudioFile): Promise<void> {
    for await (const run of runsOf(audio)) {
      for (const of of powers)
        peaks[of] = spectrogram.analyzeRun(centred(run, size), of).data.reduce((a, b) => Math.max(a, b), peaks[of]);
    }
  }

  function measure(run: FrameRun): Tensor[] {
    const levels = (of: "bands" | "power"): Tensor =>
      powerToDecibels(spectrogram.analyzeRun(centred(run, size), of), { range: range || Infinity, peak: peaks[of] });
    const mel = usesBands ? levels("bands") : undefined;
    return names.map((name) => {
      if (name === "spectrum") return levels("power");
      if (name !== "pitch") return name === "mel" ? mel! : multiplyRows(cosines, mel!);
      const pitches = tracker!.analyzeRun(centred(run, tracker!.framing.size));
      return tabulate(2, run.count, (row, frame) => pitches[frame]![row === 0 ? "hertz" : "clarity"]);
    });
  }

  async function* rows(open: () => Promise<AudioFile>): AsyncGenerator<Row> {
    // The floor lies below the peak of the whole, which takes a pass of its own to find.
    if (range > 0 && powers.length > 0) await findPeaks(await open());
    let frame = 0;
    for await (const run of runsOf(await open())) {
      const tensors = measure(run);
      for (let at = 0; at < run.count; at++) {
        yield {
          seconds: originOf(flags) + (frame++ * step) / sampleRate,
          values: tensors.map(({ data }) => columnOf(data, run.count, at)),
        };
      }
    }
  }

  const empty = usesBands ? spectrogram.emptyBands.length : 0;
  return {
    features: names.map((name) => ({ name, ...describe(spectrogram, cosines.shape[0]!)[name]! })),
    rowName: "frame",
    stepSeconds: step / sampleRate,
    warnings:
      empty > 0
        ? [
            `${empty} of the ${bands} mel bands lie between two bins and stay empty: ask for fewer, or for a longer --fft`,
          ]
        : [],
    rows: (open) => (names.includes("deltas") ? withDeltas(rows(open), names.indexOf("deltas")) : rows(open)),
  };
}

export function analyzeOnsets(sampleRate: number, flags: AnalyzeFlags): Analysis {
  const unused = (["window", "step", "bands", "low", "high", "coefficients", "fft", "htk", "range"] as const).find(
    (name) => name in flags,
  );
  if (unused) throw new RangeError(`--${unused} has no effect on onsets`);
  const [detector, signal] = [new OnsetDetector(sampleRate), signalOptionsOf(flags)];
  return {
    features: [{ name: "onsets", title: "onsets", shape: [1], unit: "dB", labels: ["strength"] }],
    rowName: "onset",
    stepSeconds: undefined,
    warnings: [],
    async *rows(open) {
      for (const { seconds, strength } of await detector.read(await open(), signal)) {
        yield { seconds: originOf(flags) + seconds, values: [Float64Array.of(strength)] };
      }
    },
  };
}
