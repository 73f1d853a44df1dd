import { MAX_CHANNELS, MAX_SAMPLE_RATE, type StoredSampleFormat } from "../pcm/format.ts";
import type { AudioStream } from "../stream.ts";
import type { ByteSource } from "./byte-source.ts";

/** An audio file that is being read. It decodes as it goes, so `read` throws when it meets damage. */
export interface AudioFile extends AudioStream {
  /** "wav", "aiff", "flac", "mp3", "vorbis", "opus", or what a registered decoder calls itself. */
  readonly type: string;
  /** How a lossless file stores its samples. */
  readonly sampleFormat?: StoredSampleFormat | undefined;
  /** What is amiss but does not stop the reading, such as a cut-off end. Reading may add more. */
  readonly warnings: readonly string[];
  /** Lets go of the codec and the file. Reading to the end does so too. */
  close(): void;
}

export interface AudioDecoder {
  /** Shown in the list of formats when a file is not recognized. */
  readonly name: string;
  /** Given the first 16 kB of a file, after any ID3 tag. */
  recognizes(head: Uint8Array): boolean;
  open(source: ByteSource): AudioFile | Promise<AudioFile>;
}

/** The bytes are not what they should be: another kind of file, a damaged one, or a variant that is not supported. */
export class AudioFileError extends Error {
  override readonly name = "AudioFileError";
}

export function checkClaimedShape(container: string, sampleRate: number, channels: number): void {
  if (!(channels >= 1 && channels <= MAX_CHANNELS)) {
    throw new AudioFileError(`the ${container} header claims ${channels} channels; 1 to ${MAX_CHANNELS} can be read`);
  }
  if (!(sampleRate >= 1 && sampleRate <= MAX_SAMPLE_RATE)) {
    throw new AudioFileError(
      `the ${container} header claims a sample rate of ${sampleRate} Hz; 1 to ${MAX_SAMPLE_RATE} can be read`,
    );
  }
}

export function formatSeconds(frames: number, sampleRate: number): string {
  return `${(frames / sampleRate).toFixed(3)} s`;
}

export function cutOffWarning(frames: number, sampleRate: number, claimedFrames?: number): string {
  const claim = claimedFrames === undefined ? "" : ` of ${formatSeconds(claimedFrames, sampleRate)}`;
  return `the file is cut off after ${formatSeconds(frames, sampleRate)}${claim}`;
}
