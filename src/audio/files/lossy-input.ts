import { scratchBlock } from "../stream.ts";
import type { AudioShape } from "./encoder.ts";

export function checkMonoOrStereo(codec: string, { channels }: AudioShape): 1 | 2 {
  if (channels === 1 || channels === 2) return channels;
  throw new RangeError(`${codec} is written with 1 or 2 channels, but the audio has ${channels}`);
}

/** NaN and wild values would derail the codecs' searches. */
const LIMIT = 4;

/** Makes a function that splits interleaved samples into an array per channel, valid until its next call. */
export function channelSplitter(channels: number): (samples: Float32Array) => Float32Array[] {
  const scratch = Array.from({ length: channels }, scratchBlock);
  return (samples) =>
    scratch.map((blockOf, channel) => {
      const plane = blockOf(samples.length / channels);
      for (let i = 0; i < plane.length; i++) {
        plane[i] = Math.max(-LIMIT, Math.min(LIMIT, samples[i * channels + channel]! || 0));
      }
      return plane;
    });
}
