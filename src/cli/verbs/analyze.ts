import type { AudioFile } from "../../audio/files/decoder.ts";
import { type FileSource, inputName, openFileSource } from "../../node/audio-files/file-source.ts";
import { openAudioSource } from "../../node/audio-files/open-audio-file.ts";
import { letSignalsIn } from "../../node/interrupt.ts";
import { openWholeFile } from "../../node/whole-file.ts";
import type { Analysis } from "../analyze/analysis.ts";
import { analyzeFrames, analyzeOnsets } from "../analyze/frames.ts";
import { type AnalyzeFlags, addAnalyzeOptions, chainOf, originOf, tableTypeOf } from "../analyze/options.ts";
import { analyzeSegments } from "../analyze/segments.ts";
import { csvWriter, jsonWriter, npyWriter } from "../analyze/tables.ts";
import { type Progress, startProgress } from "../progress.ts";
import { checkPaths } from "../render/options.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

const READS_PER_BREATH = 16;

/** Reads a file from its start as often as it is asked to, shows how far it is, and lets Ctrl-C in. */
class Reader {
  /** Of the last pass. */
  frames = 0;
  warnings: readonly string[] = [];
  readonly #source: FileSource;
  readonly #path: string;
  #progress: Progress | undefined;

  constructor(path: string) {
    this.#source = openFileSource(path);
    this.#path = path;
  }

  async open(): Promise<AudioFile> {
    const audio = await openAudioSource({ ...this.#source, close: () => {} }, this.#path);
    this.#progress?.finish();
    this.#progress = startProgress("analysing");
    [this.frames, this.warnings] = [0, audio.warnings];
    let reads = 0;
    const ready = async (frames: number): Promise<void> => {
      if (++reads % READS_PER_BREATH === 0) await letSignalsIn();
      await audio.ready?.(frames);
    };
    const read = (block: Float32Array): number => {
      const count = audio.read(block);
      this.frames += count;
      this.#progress?.update(this.frames / (audio.frames ?? Infinity));
      return count;
    };
    return { ...audio, ready, read };
  }

  close(): void {
    this.#progress?.finish();
    this.#source.close();
  }
}

function plan(sampleRate: number, flags: AnalyzeFlags): Analysis {
  const make =
    chainOf(flags) === "segments" ? analyzeSegments : flags.features[0] === "onsets" ? analyzeOnsets : analyzeFrames;
  try {
    return make(sampleRate, flags);
  } catch (error) {
    throw error instanceof RangeError ? new UsageError(error.message, { cause: error }) : error;
  }
}

/** Returns what was written, in words. */
async function write(reader: Reader, flags: AnalyzeFlags): Promise<string> {
  const type = tableTypeOf(flags);
  const { sampleRate, close } = await reader.open();
  close();
  const analysis = plan(sampleRate, flags);
  for (const warning of analysis.warnings) console.error(`warning: ${warning}`);
  const makeWriter =
    type === "png"
      ? (await import("../analyze/picture.ts")).pngWriter
      : { npy: npyWriter, csv: csvWriter, json: jsonWriter }[type];
  const file = openWholeFile(flags.output);
  try {
    const writer = makeWriter(file, analysis, sampleRate);
    let rows = 0;
    for await (const row of analysis.rows(() => reader.open())) {
      writer.add(row);
      rows++;
    }
    if (reader.frames === 0) throw new RangeError("there is no audio in it");
    if (rows === 0 && analysis.rowName === "segment") throw new RangeError("it is shorter than a segment");
    writer.finish(rows, [originOf(flags), flags.to ?? reader.frames / sampleRate]);
    file.commit();
    const features = analysis.features.map(({ name, shape }) => `${name} [${shape.join(", ")}]`);
    return `${rows} ${analysis.rowName}${rows === 1 ? "" : "s"}${analysis.stepSeconds ? ` of ${features.join(", ")}` : ""}`;
  } finally {
    file.discard();
  }
}

async function analyze(path: string, flags: AnalyzeFlags): Promise<void> {
  tableTypeOf(flags);
  chainOf(flags);
  checkPaths([path], [flags.output]);
  const reader = new Reader(path);
  const summary = await write(reader, flags)
    .catch((error) => {
      throw error instanceof RangeError ? new Error(`${inputName(path)}: ${error.message}`, { cause: error }) : error;
    })
    .finally(() => reader.close());
  for (const warning of reader.warnings) console.error(`warning: ${inputName(path)}: ${warning}`);
  if (!flags.quiet) console.error(`${flags.output === "-" ? "standard output" : flags.output}: ${summary}`);
}

export const define: DefineVerb = (command) => {
  command.description("Writes the spectrogram or other features of a recording, as a picture or as numbers.");
  addAnalyzeOptions(command.argument("<audio>", "an audio file, or - for standard input")).action(analyze);
};
