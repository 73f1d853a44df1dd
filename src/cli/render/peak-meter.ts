import type { AudioStream } from "../../audio/stream.ts";
import { PeakFinder } from "../../signal/peak-finder.ts";

export interface PeakMeter extends AudioStream {
  /** The largest magnitude so far. */
  readonly peak: number;
}

/** Passes a stream on, and keeps its peak. */
export function withPeakMeter(source: AudioStream): PeakMeter {
  const finder = new PeakFinder();
  return {
    sampleRate: source.sampleRate,
    channels: source.channels,
    frames: source.frames,
    ready: source.ready?.bind(source),
    get peak() {
      return finder.peak;
    },
    read(block) {
      const frames = source.read(block);
      finder.add(block.subarray(0, source.channels * frames));
      return frames;
    },
  };
}
