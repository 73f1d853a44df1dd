import { conform } from "../../audio/conform.ts";
import type { AudioFile } from "../../audio/files/decoder.ts";
import type { AudioFileType } from "../../audio/files/file-types.ts";
import { nearestMp3Rate } from "../../audio/files/mp3/frame-header.ts";
import type { SampleFormat, StoredSampleFormat } from "../../audio/pcm/format.ts";
import type { StreamFormat } from "../../audio/stream.ts";
import { writeAudioFile } from "../../node/audio-files/write-audio-file.ts";
import { startProgress } from "../progress.ts";
import type { ConvertFlags } from "./options.ts";

/** The format that holds what each stored one does. */
const KEPT_AS: Record<StoredSampleFormat, SampleFormat> = {
  u8: "u8",
  s8: "u8",
  alaw: "s16",
  mulaw: "s16",
  s16: "s16",
  s24: "s24",
  s32: "s32",
  f32: "f32",
  f64: "f32",
};

function defaultSampleFormat({ sampleFormat }: AudioFile, type: AudioFileType): SampleFormat {
  const kept = sampleFormat && KEPT_AS[sampleFormat];
  if (type === "flac") return kept === "s32" || kept === "f32" ? "s24" : (kept ?? "s16");
  // A raw file cannot say what it holds, so it is always the same.
  return type === "raw" ? "f32" : (kept ?? "f32");
}

/** The input's rate and channels, as far as the flags and the type allow. */
function chooseFormat(input: AudioFile, type: AudioFileType, flags: ConvertFlags, warnings: string[]): StreamFormat {
  const sampleRate = flags.rate ?? (type === "mp3" ? nearestMp3Rate(input.sampleRate) : input.sampleRate);
  const channels = flags.channels ?? (type === "mp3" || type === "ogg" ? Math.min(input.channels, 2) : input.channels);
  if (sampleRate !== (flags.rate ?? input.sampleRate)) {
    warnings.push(`MP3 has no rate of ${input.sampleRate} Hz, so the sound is resampled to ${sampleRate} Hz`);
  }
  if (channels !== (flags.channels ?? input.channels))
    warnings.push(`${input.channels} channels are mixed down to stereo`);
  return { sampleRate, channels };
}

/** Returns what the user should be warned of. */
export async function convertAudio(input: AudioFile, type: AudioFileType, flags: ConvertFlags): Promise<string[]> {
  const { output, format, dither, bitrate, quality } = flags;
  const progress = startProgress("Converting");
  const warnings: string[] = [];
  try {
    const stream = conform(input, chooseFormat(input, type, flags, warnings));
    const onProgress = (frames: number) => progress.update(frames / (stream.frames ?? Infinity));
    const sampleFormat = format ?? defaultSampleFormat(input, type);
    const { clipped } = await writeAudioFile(output, stream, {
      type,
      sampleFormat,
      dither,
      bitrate,
      quality,
      onProgress,
    });
    if (clipped > 0) warnings.push(`${clipped} samples were clipped; WAV with --format f32 would keep them`);
    return [...input.warnings, ...warnings];
  } finally {
    progress.finish();
    input.close();
  }
}
