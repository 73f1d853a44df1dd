import type { StoredSampleFormat } from "../pcm/format.ts";
import { type AudioFile, formatSeconds } from "./decoder.ts";

/** Decoded audio, an array for each channel. */
export type Planes = readonly Float32Array[];

export interface CodedAudio {
  type: string;
  sampleRate: number;
  channels: number;
  frames: number;
  sampleFormat?: StoredSampleFormat | undefined;
  warnings: string[];
  /** How many frames the codec gives before the sound starts. */
  lead?: number;
  /** The next piece, which may be empty and is valid until the next call, or undefined at the end. */
  next(): Planes | undefined;
  free?(): void;
}

/** Serves blocks of any size from a codec that decodes in pieces of its own. */
export function openCodedAudio(coded: CodedAudio): AudioFile {
  const { type, sampleRate, channels, frames, sampleFormat, warnings } = coded;
  let planes: Planes = [];
  let used = coded.lead ?? 0;
  let position = 0;
  let closed = false;

  const close = () => {
    if (!closed) coded.free?.();
    closed = true;
  };
  const advance = () => {
    used -= planes[0]?.length ?? 0;
    const next = coded.next();
    planes = next ?? [];
    if (next) return;
    const missing = formatSeconds(frames - position, sampleRate);
    warnings.push(`${missing} of the sound could not be decoded`);
    close();
  };
  const read = (block: Float32Array) => {
    const start = position;
    const end = Math.min(frames, start + Math.floor(block.length / channels));
    while (position < end && !closed) {
      const count = Math.min(end - position, (planes[0]?.length ?? 0) - used);
      if (count <= 0) {
        advance();
        continue;
      }
      for (let channel = 0; channel < channels; channel++) {
        spread(planes[channel]!.subarray(used, used + count), block, (position - start) * channels + channel, channels);
      }
      used += count;
      position += count;
    }
    if (position === frames) close();
    return position - start;
  };
  return { type, sampleRate, channels, frames, sampleFormat, warnings, read, close };
}

function spread(plane: Float32Array, into: Float32Array, from: number, stride: number): void {
  for (let i = 0, at = from | 0; i < plane.length; i++, at += stride) into[at] = plane[i]!;
}
