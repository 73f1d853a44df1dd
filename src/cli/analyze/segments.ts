import { Hearing } from "../../hearing/segments/hearing.ts";
import type { Segment } from "../../hearing/segments/segment.ts";
import { type Analysis, columnOf, type Feature } from "./analysis.ts";
import { type AnalyzeFlags, originOf, signalOptionsOf } from "./options.ts";

type Stage = Exclude<keyof Segment, "index" | "validSteps">;

const STAGES: Record<string, [stage: Stage, title: string, unit: string]> = {
  power: ["power", "power", "power"],
  "log-power": ["logPower", "log power", "ln of power"],
  mel: ["mel", "mel bands", "ln of power"],
  energy: ["energy", "energy", "sum of log power"],
  mfcc: ["mfcc", "MFCC", "ln of power"],
  deltas: ["deltas", "MFCC deltas", "change per step"],
  gabor: ["gabor", "Gabor filters", "response"],
  inhibition: ["inhibition", "neighbour inhibition", "inhibition"],
  kwta: ["kwta", "kWTA", "activity"],
};
const FILTERED = ["gabor", "inhibition", "kwta"];

/** The steps that the next segment does not cover again, less the borders. */
function stepColumns({ layout }: Hearing, values: Float64Array): Float64Array[] {
  const end = Math.min(layout.segmentSamples, layout.strideSamples);
  return layout.stepOffsets.flatMap((offset, step) =>
    offset >= 0 && offset < end ? [columnOf(values, layout.steps, step)] : [],
  );
}

/** One column for each time position. Within a band position, the polarities and filters lie above one another. */
function filterColumns({ gaborBank }: Hearing, values: Float64Array): Float64Array[] {
  const [rows, times] = gaborBank.positions;
  const filters = gaborBank.kernels.shape[0]!;
  return Array.from({ length: times }, (_, time) =>
    new Float64Array(rows * 2 * filters).map((_, at) => {
      const line = Math.floor(at / filters);
      return values[gaborBank.placeOf(line >> 1, time, line & 1, at % filters)]!;
    }),
  );
}

function describe(hearing: Hearing, empty: Segment, name: string): Feature {
  const [stage, title, unit] = STAGES[name]!;
  const { shape } = empty[stage];
  const binHz = hearing.sampleRate / hearing.layout.windowSamples;
  const binsHz = name.endsWith("power") ? Array.from({ length: shape[0]! }, (_, bin) => bin * binHz) : undefined;
  const hertz = name === "mel" ? hearing.melBank.edgesHz.slice(1, -1) : binsHz;
  return {
    name,
    title,
    shape,
    unit,
    hertz,
    columnsOf: (values) => (FILTERED.includes(name) ? filterColumns : stepColumns)(hearing, values),
  };
}

export function analyzeSegments(sampleRate: number, flags: AnalyzeFlags): Analysis {
  const { features: names, compatible, coefficients, layout, kwta } = flags;
  const signal = signalOptionsOf(flags);
  const hearing = new Hearing(sampleRate, {
    ...{ windowMs: flags.window, stepMs: flags.step, segmentMs: flags.segment, strideMs: flags.stride },
    ...{ borderSteps: flags.border, compatible, coefficients },
    mel: { bands: flags.bands, lowHz: flags.low, highHz: flags.high },
    gabor: layout && { layout },
    kwta: kwta && { by: kwta },
    neighbourInhibition: flags.neighbours || names.includes("inhibition"),
  });
  const empty = hearing.segment(new Float64Array(0), 0);
  const { narrowBands } = hearing.melBank;
  const narrow = `mel bands ${narrowBands.join(", ")} are narrower than a bin, so they ${compatible ? "are NaN" : "overlap their neighbours"}`;
  const stepSeconds = hearing.layout.strideSamples / sampleRate;
  return {
    features: names.map((name) => describe(hearing, empty, name)),
    rowName: "segment",
    stepSeconds,
    warnings: narrowBands.length > 0 ? [`${narrow}: ask for fewer, or for a longer --window`] : [],
    async *rows(open) {
      for await (const segment of hearing.stream(await open(), { ...signal, pad: flags.pad })) {
        yield {
          seconds: originOf(flags) + segment.index * stepSeconds,
          values: names.map((name) => segment[STAGES[name]![0]].data),
        };
      }
    },
  };
}
