import { fedStream } from "./fed-stream.ts";
import { joinBytes } from "./files/bytes.ts";
import { decodePcm } from "./pcm/decode.ts";
import { bytesPerFrame, bytesPerSample, type PcmFormat } from "./pcm/format.ts";
import { checkFormat } from "./quantities.ts";
import { type AudioStream, capacity, scratchBlock } from "./stream.ts";

/** Bytes in memory, a Node or web stream of them, or any other asynchronous iterable. */
export type PcmInput = Uint8Array | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;

function overBytes(bytes: Uint8Array, format: PcmFormat): AudioStream {
  const frameSize = bytesPerFrame(format);
  const frames = Math.floor(bytes.length / frameSize);
  let position = 0;
  return {
    ...checkFormat(format),
    frames,
    read(block) {
      const count = Math.min(capacity(block, format.channels), frames - position);
      decodePcm(bytes.subarray(position * frameSize, (position + count) * frameSize), format, block);
      position += count;
      return count;
    },
  };
}

interface Chunks {
  next(): Promise<{ done?: boolean; value?: Uint8Array }>;
  cancel(): unknown;
}

function chunksOf(input: Exclude<PcmInput, Uint8Array>): Chunks {
  // Not every browser can iterate over a web stream.
  if ("getReader" in input) {
    const reader = input.getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel().catch(() => {}) };
  }
  const iterator = input[Symbol.asyncIterator]();
  const cancel = () => {
    iterator.return?.().catch(() => {});
    // A Node stream's iterator would not return until more bytes came.
    (input as { destroy?(): void }).destroy?.();
  };
  return { next: () => iterator.next(), cancel };
}

function overChunks(chunks: Chunks, format: PcmFormat): AudioStream {
  const sampleSize = bytesPerSample(format.sampleFormat);
  const scratch = scratchBlock();
  let leftOver: Uint8Array = new Uint8Array(0);
  const supply = async () => {
    const { done, value } = await chunks.next();
    if (done) return undefined;
    if (!ArrayBuffer.isView(value)) throw new TypeError(`a stream of PCM must give bytes, not ${typeof value}`);
    const bytes = leftOver.length > 0 ? joinBytes([leftOver, value]) : value;
    const samples = scratch(Math.floor(bytes.length / sampleSize));
    decodePcm(bytes, format, samples);
    leftOver = Uint8Array.from(bytes.subarray(samples.length * sampleSize));
    return samples;
  };
  return fedStream(checkFormat(format), supply, chunks.cancel);
}

/** Reads headerless PCM. Chunks may be cut anywhere; an incomplete last frame is dropped. */
export function pcmStream(input: PcmInput, format: PcmFormat): AudioStream {
  if (!bytesPerSample(format.sampleFormat)) throw new RangeError(`there is no sample format "${format.sampleFormat}"`);
  return input instanceof Uint8Array ? overBytes(input, format) : overChunks(chunksOf(input), format);
}

export function bytesPerSecond(format: PcmFormat): number {
  return format.sampleRate * bytesPerFrame(format);
}
