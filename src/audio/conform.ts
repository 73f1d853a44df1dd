import { resample } from "./resample/resample.ts";
import { withChannels } from "./shaping.ts";
import { type AudioSource, type AudioStream, deriveStream, openStream, type StreamFormat } from "./stream.ts";

/** The source at another rate, with another number of channels, or both. */
export function conform(source: AudioSource, format: Partial<StreamFormat>): AudioStream {
  const input = openStream(source);
  const { sampleRate = input.sampleRate, channels = input.channels } = format;
  // Resampling costs by the channel, so it is done where there are fewer.
  const output = withChannels(resample(withChannels(input, Math.min(channels, input.channels)), sampleRate), channels);
  return output === input ? input : deriveStream(output, { close: () => input.close?.() });
}
