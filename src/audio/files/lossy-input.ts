import type { AudioShape } from "./encoder.ts";

export function checkMonoOrStereo(codec: string, { channels }: AudioShape): 1 | 2 {
  if (channels === 1 || channels === 2) return channels;
  throw new RangeError(`${codec} is written with 1 or 2 channels, but the audio has ${channels}`);
}

/** Splits interleaved samples into an array per channel. NaN and wild values would derail the codecs' searches. */
export function splitChannels(samples: Float32Array, channels: number): Float32Array[] {
  const limit = 4;
  return Array.from({ length: channels }, (_, channel) => {
    const plane = new Float32Array(samples.length / channels);
    for (let i = 0; i < plane.length; i++) {
      plane[i] = Math.max(-limit, Math.min(limit, samples[i * channels + channel]! || 0));
    }
    return plane;
  });
}
