import { type WriteAudioOptions, writeAudio } from "timbrel/audio";
import { exportSong } from "timbrel/export";
import { exportMidi, readSong, type Song, writeSong } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { plural } from "../model/basics.ts";
import { answerCalls } from "../shell/worker-calls.ts";
import type { Exported, ExportJob, PlayerOptions } from "./export-jobs.ts";

const fileOf = (extension: string, ...parts: (string | Uint8Array | Blob)[]) => ({
  extension,
  content: new Blob(parts as BlobPart[]),
});

async function exportAudio(
  song: Song,
  { samples }: ExportJob,
  options: WriteAudioOptions,
  onProgress: (share: number) => void,
): Promise<Exported> {
  const stream = renderSong(song, { samples });
  // Blobs, as the browser can move those to the disk.
  const parts: Blob[] = [];
  const sink = {
    write: (bytes: Uint8Array) => parts.push(new Blob([bytes as BlobPart])),
    rewriteStart: (bytes: Uint8Array) => parts.splice(0, 1, new Blob([bytes as BlobPart])),
  };
  const { clipped } = await writeAudio(stream, sink, { ...options, onProgress: () => onProgress(stream.progress) });
  const notes = clipped > 0 ? [`${plural(clipped, "sample")} had to be clipped. A float WAV would keep them.`] : [];
  return { files: [fileOf(`.${options.type}`, ...parts)], notes };
}

async function exportPlayer(song: Song, { name, samples }: ExportJob, options: PlayerOptions): Promise<Exported> {
  const compress = await (await import("./brotli.ts")).loadCompressor();
  const { files, compressedSize, warnings } = await exportSong(song, { ...options, name, samples, compress });
  const notes = [`The player takes ${compressedSize} bytes after Brotli.`, ...warnings];
  return { files: files.map(({ extension, content }) => fileOf(extension, content)), notes };
}

answerCalls((job: ExportJob, onProgress): Exported | Promise<Exported> => {
  const song = readSong(job.yaml);
  const { target } = job;
  if (target.kind === "audio") return exportAudio(song, job, target, onProgress);
  if (target.kind === "player") return exportPlayer(song, job, target);
  if (target.kind === "json") return { files: [fileOf(".json", writeSong(song, { format: "json" }))], notes: [] };
  const { bytes, losses } = exportMidi(song);
  return { files: [fileOf(".mid", bytes)], notes: losses };
});
