import type { AudioFileType } from "../../audio/files/file-types.ts";
import { writeAudio } from "../../audio/files/write-audio.ts";
import type { AudioStream } from "../../audio/stream.ts";
import { sinkInto } from "../../node/audio-files/write-audio-file.ts";
import { letSignalsIn } from "../../node/interrupt.ts";
import { openWholeFile, type WholeFile } from "../../node/whole-file.ts";
import type { Song } from "../../song/types.ts";
import { PREROLL_FRAMES, type RenderOptions, type SongStream } from "../../synth/render-song.ts";
import { startProgress } from "../progress.ts";
import type { RenderFlags } from "./options.ts";
import { withPeakMeter } from "./peak-meter.ts";
import type { Pass } from "./plan.ts";
import { createSyncWriter } from "./sync-writer.ts";

export interface RenderJob {
  song: Song;
  options: RenderOptions;
  flags: RenderFlags;
  type: AudioFileType;
  start(song: Song, options: RenderOptions): SongStream & { close?(): void };
}

export interface PassResult {
  path: string;
  seconds: number;
  peak: number;
  /** Samples that did not fit an integer format. */
  clipped: number;
}

async function atRate(stream: AudioStream, rate: number | undefined): Promise<AudioStream> {
  return rate === undefined ? stream : (await import("../../audio/resample/resample.ts")).resample(stream, rate);
}

async function writePass(
  stream: SongStream,
  file: WholeFile,
  { flags, type }: RenderJob,
  onProgress: () => void,
): Promise<Omit<PassResult, "path">> {
  const metered = withPeakMeter(await atRate(stream, flags.rate));
  while (flags.from) {
    await stream.ready?.(PREROLL_FRAMES);
    if (!stream.preroll()) break;
    onProgress();
    await letSignalsIn();
  }
  if (flags.from && (stream.frames === 0 || stream.progress === 1)) {
    throw new Error(`the song ends before --from (${flags.from} s)`);
  }
  const { format: sampleFormat, dither, bitrate, quality } = flags;
  const encoding = { type, sampleFormat, dither, bitrate, quality, onProgress };
  const { frames, clipped } = await writeAudio(metered, sinkInto(file), encoding);
  return { seconds: frames / metered.sampleRate, peak: metered.peak, clipped };
}

/** Renders each pass, the first with the sync file. No file is replaced until all are complete. */
export async function writePasses(job: RenderJob, passes: Pass[]): Promise<PassResult[]> {
  const { song, options, flags } = job;
  const progress = startProgress("Rendering");
  const files: WholeFile[] = [];
  try {
    // All are opened first, so that a path that cannot be written costs no wait.
    for (const { path } of passes) files.push(openWholeFile(path));
    if (flags.sync !== undefined) files.push(openWholeFile(flags.sync));
    const sync = flags.sync === undefined ? undefined : createSyncWriter(files.at(-1)!, flags.rowSync === true);
    const results: PassResult[] = [];
    for (const [index, { path, volumes }] of passes.entries()) {
      const stream = job.start(song, { ...options, volumes, onSync: index === 0 ? sync?.record : undefined });
      const onProgress = () => flags.quiet || progress.update((index + stream.progress) / passes.length);
      const written = await writePass(stream, files[index]!, job, onProgress).finally(() => stream.close?.());
      results.push({ path, ...written });
    }
    sync?.flush();
    for (const file of files) file.commit();
    return results;
  } finally {
    progress.finish();
    for (const file of files) file.discard();
  }
}
