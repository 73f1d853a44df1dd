import type { AudioStream } from "../../audio/stream.ts";

export interface PeakMeter extends AudioStream {
  /** The largest magnitude so far. */
  readonly peak: number;
}

/** Without their sign bit, floats sort as integers do, and those compare faster. */
function largestMagnitudeBits(bits: Int32Array, largest: number): number {
  for (let i = 0; i < bits.length; i += 2) {
    const left = bits[i]! & 0x7fffffff;
    const right = bits[i + 1]! & 0x7fffffff;
    if (left > largest) largest = left;
    if (right > largest) largest = right;
  }
  return largest;
}

/** Passes a stereo stream on, and keeps its peak. */
export function withPeakMeter(source: AudioStream): PeakMeter {
  const peakBits = new Int32Array(1);
  return {
    sampleRate: source.sampleRate,
    channels: source.channels,
    frames: source.frames,
    ready: source.ready?.bind(source),
    get peak() {
      return new Float32Array(peakBits.buffer)[0]!;
    },
    read(block) {
      const frames = source.read(block);
      peakBits[0] = largestMagnitudeBits(new Int32Array(block.buffer, block.byteOffset, 2 * frames), peakBits[0]!);
      return frames;
    },
  };
}
