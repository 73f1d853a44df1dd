import { statSync } from "node:fs";
import { extname } from "node:path";
import { bytesAt } from "../../audio/files/byte-source.ts";
import { isAudio } from "../../audio/files/open-audio.ts";
import { secondsToFrames } from "../../audio/quantities.ts";
import { readBlock } from "../../audio/reading.ts";
import { take } from "../../audio/shaping.ts";
import { type AudioStream, deriveStream } from "../../audio/stream.ts";
import { type FileSource, inputName, openFileSource } from "../../node/audio-files/file-source.ts";
import { openAudioSource } from "../../node/audio-files/open-audio-file.ts";
import { letSignalsIn } from "../../node/interrupt.ts";
import { AUDIO_EXTENSIONS } from "../../node/playback/file-cache.ts";
import { loadSampleBank } from "../../node/sample-bank.ts";
import { loadSong, readSongBytes } from "../../node/song-files.ts";
import { foreignFormatOf } from "../../song/exchange/recognize.ts";
import type { ImportedSong } from "../../song/exchange/timeline.ts";
import { renderSong } from "../../synth/render-song.ts";
import type { RenderFlags } from "../render/options.ts";
import { findWarnings } from "../render/plan.ts";

export type InputFlags = Pick<RenderFlags, "from" | "to" | "samples">;

/** A song or an audio file, from which streams are opened one after another. */
export interface Input {
  isSong: boolean;
  open(): Promise<AudioStream>;
  /** Complete only once a stream has been read. */
  warnings(): readonly string[];
  close(): void;
}

const SKIP_FRAMES = 65536;

async function slice(stream: AudioStream, { from = 0, to = Infinity }: InputFlags): Promise<AudioStream> {
  const [first, last] = [secondsToFrames(from, stream.sampleRate), secondsToFrames(to, stream.sampleRate)];
  const block = new Float32Array(Math.min(first, SKIP_FRAMES) * stream.channels);
  for (let left = first, count = 1; left > 0 && count > 0; left -= count) {
    count = await readBlock(stream, block.subarray(0, Math.min(block.length, left * stream.channels)));
  }
  const rest = deriveStream(stream, { frames: stream.frames && Math.max(0, stream.frames - first) });
  return last === Infinity ? rest : take(rest, last - first);
}

function audioInput(source: FileSource, path: string, flags: InputFlags): Input {
  let warnings: readonly string[] = [];
  const open = async () => {
    const file = await openAudioSource({ ...source, close() {} }, path);
    warnings = file.warnings;
    return slice(file, flags);
  };
  return { isSong: false, open, warnings: () => warnings, close: source.close };
}

async function songIn(source: FileSource, path: string): Promise<ImportedSong> {
  const name = inputName(path);
  // A pipe cannot be read again, so its song comes from the bytes that are at hand.
  const isPipe = path === "-" || !statSync(path).isFile();
  const bytes = () => (isPipe ? bytesAt(source, 0, source.size) : readSongBytes(path));
  const format = foreignFormatOf(bytesAt(source, 0, 256), name);
  if (format === "midi") return (await import("../../song/exchange/import-midi.ts")).importMidi(bytes(), { name });
  if (format === "ceol") return (await import("../../song/exchange/import-ceol.ts")).importCeol(bytes(), { name });
  const song = isPipe ? (await import("../../song/read.ts")).readSong(bytes(), { name }) : await loadSong(path);
  return { song, losses: [] };
}

function songInput({ song, losses }: ImportedSong, flags: InputFlags): Input {
  const samples = flags.samples === undefined ? undefined : loadSampleBank(flags.samples);
  const open = async () => {
    const stream = renderSong(song, { from: flags.from, to: flags.to, samples });
    while (stream.preroll()) await letSignalsIn();
    return stream;
  };
  const warnings = findWarnings(song, { samples: flags.samples, output: "-", dither: false, engine: "fast" }, samples);
  return { isSong: true, open, warnings: () => [...losses, ...warnings], close() {} };
}

/** Tells songs from audio by content. A file that is neither gets the error that suits its extension. */
export async function openInput(path: string, flags: InputFlags): Promise<Input> {
  const source = openFileSource(path);
  if (isAudio(source)) return audioInput(source, path, flags);
  try {
    return songInput(await songIn(source, path), flags);
  } catch (error) {
    if (AUDIO_EXTENSIONS.includes(extname(path).slice(1).toLowerCase())) await openAudioSource(source, path);
    throw error;
  } finally {
    source.close();
  }
}
