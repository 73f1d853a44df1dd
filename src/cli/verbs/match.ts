import { existsSync } from "node:fs";
import { extname, parse } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { pitchName } from "../../audio/pitch.ts";
import type { Match, MatchOptions } from "../../match/match.ts";
import { hertzToNote, noteToHertz } from "../../match/note.ts";
import { matchSize } from "../../match/size.ts";
import { inputName } from "../../node/audio-files/file-source.ts";
import { openAudioFile } from "../../node/audio-files/open-audio-file.ts";
import { matchInThreads } from "../../node/match/threads.ts";
import { loadSongFile } from "../../node/song-files.ts";
import { openWholeFile, type WholeFile } from "../../node/whole-file.ts";
import { findPreset, listPresets, presetInstrument } from "../../song/presets/presets.ts";
import type { Instrument } from "../../song/types.ts";
import { writeSong } from "../../song/write.ts";
import { numberFrom } from "../numbers.ts";
import { startProgress } from "../progress.ts";
import { checkPaths } from "../render/options.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

interface MatchFlags
  extends Pick<MatchOptions, "seconds" | "evaluations" | "seed" | "maxUnits" | "length" | "concertPitch"> {
  output: string;
  start?: string;
  without?: string[];
  threads?: number;
  plot?: string | true;
}

function presetNames(text: string): string[] {
  try {
    return text === "all"
      ? listPresets().map(({ name }) => name)
      : text.split(",").map((name) => findPreset(name).name);
  } catch (cause) {
    throw new UsageError(`--without: ${(cause as Error).message}`, { cause });
  }
}

/** A file of one instrument, or the name of a preset. */
async function loadStart(name: string): Promise<Instrument> {
  if (!existsSync(name) && /^[\w -]{2,}$/.test(name)) return presetInstrument(name);
  const file = await loadSongFile(name);
  const patch = file.kind === "instrument" ? [file.instrument] : file.kind === "song" ? file.song.patch : file.patch;
  if (patch.length !== 1) throw new Error(`${name} holds ${patch.length} instruments, but --start takes one`);
  return patch[0]!;
}

function plotPathOf({ plot, output }: MatchFlags): string | undefined {
  if (plot === true && output === "-") throw new UsageError("with -o -, --plot needs the name of a file");
  const path = plot === true ? `${output.slice(0, output.length - extname(output).length)}.png` : plot;
  if (path === undefined || extname(path).toLowerCase() === ".png") return path;
  throw new UsageError(`the plot is a PNG, so its name must end in .png, which ${path} does not`);
}

function describe({ song, distance, instrument, note, pitch, evaluations }: Match): string {
  const size = matchSize({ song }, (bytes) => brotliCompressSync(bytes).length);
  const cents = pitch === undefined ? 0 : Math.round(100 * (hertzToNote(pitch) - note));
  const tuning = pitch === undefined ? "unpitched" : `${pitch.toFixed(1)} Hz, ${cents < 0 ? "" : "+"}${cents} cents`;
  return [
    `distance: ${distance.toFixed(2)} dB, after ${evaluations} evaluations`,
    `size: about ${size.instrument} bytes, in ${instrument.units.length} units (${size.player} as a whole JavaScript player, after Brotli)`,
    `note: ${note} (${pitchName(noteToHertz(note))}; ${tuning})`,
  ].join("\n");
}

async function search(path: string, { start, without = [], ...flags }: MatchFlags): Promise<Match> {
  const instrument = start === undefined ? undefined : await loadStart(start);
  const audio = await openAudioFile(path);
  const progress = startProgress("matching");
  const stop = new AbortController();
  const interrupt = (): void => stop.abort(new Error("interrupted before there was anything to save"));
  // It stays until the song is saved, since npm passes on a Ctrl-C that has already arrived.
  process.on("SIGINT", interrupt);
  try {
    const match = await matchInThreads(audio, {
      ...flags,
      start: instrument,
      name: path === "-" ? undefined : parse(path).name,
      presets: listPresets().flatMap(({ name }) => (without.includes(name) ? [] : name)),
      signal: stop.signal,
      onMessage: (text) => console.error(`${inputName(path)}: ${text}`),
      onProgress: ({ done, distance }) => progress.update(done, `${distance.toFixed(2)} dB`),
    }).finally(progress.finish);
    for (const warning of audio.warnings) console.error(`warning: ${inputName(path)}: ${warning}`);
    if (stop.signal.aborted) console.error("interrupted: saving the best so far");
    return match;
  } catch (error) {
    const { name, message } = error as Error;
    throw name === "RecordingError" ? new Error(`${inputName(path)}: ${message}`, { cause: error }) : error;
  } finally {
    audio.close();
  }
}

async function match(path: string, flags: MatchFlags): Promise<void> {
  const { output } = flags;
  const extension = extname(output).toLowerCase();
  if (!["", ".yml", ".yaml", ".json"].includes(extension)) {
    throw new UsageError(`cannot write a song as ${output}: end the name in .yml or .json`);
  }
  const plotPath = plotPathOf(flags);
  checkPaths([path], [output, plotPath]);
  // Opened now, so that a place that cannot be written is found before the search and not after it.
  const files: WholeFile[] = [];
  try {
    for (const each of [output, plotPath]) if (each !== undefined) files.push(openWholeFile(each));
    const found = await search(path, flags);
    files[0]!.write(Buffer.from(writeSong(found.song, { format: extension === ".json" ? "json" : "yaml" })));
    files[0]!.commit();
    files[1]?.write((await import("../plot/comparison.ts")).drawComparison(found));
    files[1]?.commit();
    (output === "-" ? console.error : console.log)(describe(found));
  } finally {
    for (const file of files) file.discard();
  }
}

export const define: DefineVerb = (command) => {
  command
    .description("Searches for an instrument that sounds like a recording. Ctrl-C saves the best so far.")
    .argument("<audio>", "a note or a hit, or - for standard input")
    .requiredOption("-o, --output <song>", "a one-note song: .yml, .json, or - for standard output")
    .option("--seconds <number>", "how long to search: 30", numberFrom(0.01, 86_400))
    .option(
      "--evaluations <count>",
      "search this many notes instead, so that a seed has one result",
      numberFrom(1, 1e9, "whole number"),
    )
    .option("--seed <number>", "another seed finds another match: 1", numberFrom(0, 2 ** 32 - 1, "whole number"))
    .option("--start <instrument>", "search from this file or preset only")
    .option("--without <presets>", "do not start from these, with commas between, or from all", presetNames)
    .option("--max-units <count>", "the size of the instrument: 40", numberFrom(6, 63, "whole number"))
    .option("--length <seconds>", "how much of the sound to match: 2", numberFrom(0.05, 10))
    .option("--concert-pitch", "tune to the nearest key, rather than to the recording")
    .option("--threads <count>", "one per core by default", numberFrom(1, 256, "whole number"))
    .option("--plot [file]", "draw both spectrograms to a .png, by default beside the song")
    .action(match);
};
