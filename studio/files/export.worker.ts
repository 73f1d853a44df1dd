import { type WriteAudioOptions, writeAudio } from "timbrel/audio";
import { exportMidi, readSong, type Song, writeSong } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { plural } from "../model/basics.ts";
import { answerCalls } from "../shell/worker-calls.ts";
import type { Exported, ExportJob } from "./export-jobs.ts";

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
  const warnings = clipped > 0 ? [`${plural(clipped, "sample")} had to be clipped. A float WAV would keep them.`] : [];
  return { files: [fileOf(`.${options.type}`, ...parts)], warnings };
}

answerCalls((job: ExportJob, onProgress): Exported | Promise<Exported> => {
  const song = readSong(job.yaml);
  const { target } = job;
  if (target.kind === "audio") return exportAudio(song, job, target, onProgress);
  if (target.kind === "json") return { files: [fileOf(".json", writeSong(song, { format: "json" }))], warnings: [] };
  const { bytes, losses } = exportMidi(song);
  return { files: [fileOf(".mid", bytes)], warnings: losses };
});
