import { checkWhole } from "./quantities.ts";
import { type AudioSource, type AudioStream, capacity, openStream, type StreamFormat } from "./stream.ts";

const BLOCK_FRAMES = 8192;

/** A stream ended before it had given what was asked for. */
export class EndOfStreamError extends Error {
  override readonly name = "EndOfStreamError";
  /** The frames that were read into the block all the same. 0 means that the stream ended cleanly before the read. */
  readonly frames: number;

  constructor(frames: number, wanted: number) {
    super(frames === 0 ? "the stream has ended" : `the stream ended after ${frames} of ${wanted} frames`);
    this.frames = frames;
  }
}

/** Reads a block, first waiting for a stream that is fed from outside. */
export async function readBlock(stream: AudioStream, block: Float32Array): Promise<number> {
  if (stream.ready) await stream.ready(capacity(block, stream.channels));
  return stream.read(block);
}

/**
 * Reads at least `least` frames and returns how many it read. It waits for no more than those from a fed stream.
 * @throws EndOfStreamError if the stream ends first.
 */
export async function readAtLeast(stream: AudioStream, block: Float32Array, least: number): Promise<number> {
  const room = capacity(block, stream.channels);
  if (checkWhole("least", least, 0) > room) throw new RangeError(`a block of ${room} frames cannot hold ${least}`);
  const frames = await readBlock(stream, stream.ready ? block.subarray(0, least * stream.channels) : block);
  if (frames < least) throw new EndOfStreamError(frames, least);
  return frames;
}

/**
 * Fills the whole block.
 * @throws EndOfStreamError if the stream ends first.
 */
export function readFull(stream: AudioStream, block: Float32Array): Promise<number> {
  return readAtLeast(stream, block, capacity(block, stream.channels));
}

/** Yields the source block by block, in one reused array, and closes it when the loop ends. */
export async function* blocks(source: AudioSource, frames: number = BLOCK_FRAMES): AsyncGenerator<Float32Array> {
  const stream = openStream(source);
  try {
    const block = new Float32Array(checkWhole("frames", frames, 1, 2 ** 24) * stream.channels);
    for (let count = frames; count === frames; ) {
      count = await readBlock(stream, block);
      if (count > 0) yield block.subarray(0, count * stream.channels);
    }
  } finally {
    stream.close?.();
  }
}

/** Interleaved samples in memory. */
export interface Recording extends StreamFormat {
  readonly samples: Float32Array;
}

/** Samples of all channels together: 4 GB, or nearly three and a half hours of stereo at 44.1 kHz. */
const MOST_SAMPLES = 2 ** 30;

/** Reads what is left of a source into memory, and closes it. */
export async function readAll(source: AudioSource): Promise<Recording> {
  const stream = openStream(source);
  const { sampleRate, channels, frames } = stream;
  if (frames === Infinity) throw new RangeError("an endless stream cannot be read whole: give it a length first");
  // The declared length may come from a damaged header, so memory is taken only as the samples arrive.
  const pieces: Float32Array[] = [];
  let length = 0;
  for await (const block of blocks(stream)) {
    length += block.length;
    if (length > MOST_SAMPLES) throw new RangeError("the stream is too long to read whole: it has over 2^30 samples");
    pieces.push(block.slice());
  }
  const samples = new Float32Array(length);
  let offset = 0;
  for (const piece of pieces) {
    samples.set(piece, offset);
    offset += piece.length;
  }
  return { sampleRate, channels, samples };
}

/** A stream over samples in memory, which it never changes. */
export function recordingStream({ sampleRate, channels, samples }: Recording): AudioStream {
  const frames = capacity(samples, channels);
  let position = 0;
  return {
    sampleRate,
    channels,
    frames,
    read(block) {
      const count = Math.min(capacity(block, channels), frames - position);
      block.set(samples.subarray(position * channels, (position + count) * channels));
      position += count;
      return count;
    },
  };
}
