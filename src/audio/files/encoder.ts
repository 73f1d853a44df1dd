import type { SampleFormat } from "../pcm/format.ts";

/** What an encoder must know of the audio. An `AudioStream` will do. */
export interface AudioShape {
  readonly sampleRate: number;
  readonly channels: number;
  /** The expected length, where it is known. */
  readonly frames?: number | undefined;
}

export interface EncoderOptions {
  /** For WAV and raw (f32 by default) and FLAC (s16 by default). */
  sampleFormat?: SampleFormat | undefined;
  /** Adds triangular noise of one step to samples that need rounding to an integer. On by default. */
  dither?: boolean | undefined;
  /** For MP3, in kbit/s. */
  bitrate?: number | undefined;
  /** For Ogg Vorbis, from -1 to 10. */
  quality?: number | undefined;
}

/** A file is `header()`, the result of each `encode`, then `finish()`. */
export interface AudioEncoder {
  /**
   * The start of the file, always of the same size. After `finish` it holds the true length and checksums: write it
   * again where that is possible. The file is readable without.
   */
  header(): Uint8Array;
  /** Takes whole interleaved frames. The result is valid until the next call, or until `samples` changes. */
  encode(samples: Float32Array): Uint8Array;
  finish(): Uint8Array;
  /** How many samples were beyond ±1 and had to be clipped. */
  readonly clipped: number;
}

export type CreateEncoder = (audio: AudioShape, options: EncoderOptions) => AudioEncoder | Promise<AudioEncoder>;
