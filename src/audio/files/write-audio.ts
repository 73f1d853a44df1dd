import type { AudioStream } from "../stream.ts";
import { joinBytes } from "./bytes.ts";
import type { EncoderOptions } from "./encoder.ts";
import { type AudioFileType, createEncoder } from "./file-types.ts";

/** Where the bytes of a file go. */
export interface ByteSink {
  /** Appends. The bytes are reused once this has returned, or once its promise has settled. */
  write(bytes: Uint8Array): unknown;
  /** Replaces the first bytes, when all is written. A pipe has no such method. */
  rewriteStart?(bytes: Uint8Array): unknown;
}

export interface WriteAudioOptions extends EncoderOptions {
  type: AudioFileType;
  signal?: AbortSignal | undefined;
  /** Called after each block with the number of frames written so far. */
  onProgress?: ((frames: number) => void) | undefined;
}

export interface WrittenAudio {
  frames: number;
  /** How many samples were beyond ±1 and had to be clipped. */
  clipped: number;
}

const BLOCK_SAMPLES = 1 << 16;
/** The first block is this many times shorter, so that whoever reads a pipe can start sooner. */
const FIRST_BLOCK_DIVISOR = 8;

/** Reads a stream to its end and encodes it into a sink, in constant memory. */
export async function writeAudio(
  stream: AudioStream,
  sink: ByteSink,
  options: WriteAudioOptions,
): Promise<WrittenAudio> {
  const encoder = await createEncoder(options.type, stream, options);
  const blockFrames = Math.floor(BLOCK_SAMPLES / stream.channels);
  const block = new Float32Array(blockFrames * stream.channels);
  let frames = 0;
  await sink.write(encoder.header());
  for (let wanted = Math.ceil(blockFrames / FIRST_BLOCK_DIVISOR); ; wanted = blockFrames) {
    await stream.ready?.(wanted);
    options.signal?.throwIfAborted();
    const count = stream.read(block.subarray(0, wanted * stream.channels));
    await sink.write(encoder.encode(block.subarray(0, count * stream.channels)));
    frames += count;
    options.onProgress?.(frames);
    if (count < wanted) break;
  }
  await sink.write(encoder.finish());
  await sink.rewriteStart?.(encoder.header());
  return { frames, clipped: encoder.clipped };
}

/** Reads a stream to its end and gives the bytes of a whole file. */
export async function encodeAudio(stream: AudioStream, options: WriteAudioOptions): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  const sink: ByteSink = {
    write: (bytes) => parts.push(bytes.slice()),
    rewriteStart: (bytes) => parts[0]!.set(bytes),
  };
  await writeAudio(stream, sink, options);
  return joinBytes(parts);
}
