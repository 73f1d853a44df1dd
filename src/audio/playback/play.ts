import { conform } from "../conform.ts";
import { SampleQueue } from "../fed-stream.ts";
import { checkRange, secondsToFrames } from "../quantities.ts";
import { recordingStream } from "../reading.ts";
import { type AudioSource, type AudioStream, deriveStream, openStream, type StreamFormat } from "../stream.ts";
import { contextWriter } from "./context-writer.ts";
import { type Pacing, Pump } from "./pump.ts";
import type { AudioWriter } from "./writer.ts";

export interface PlayOptions {
  /** It stays open afterwards. Without it, the speakers are opened for this call. */
  destination?: AudioWriter | undefined;
  /** Stops the playing, which counts as success. */
  signal?: AbortSignal | undefined;
  /** The audio in each write, 0.05 by default. */
  blockSeconds?: number | undefined;
  /**
   * How far reading runs ahead of what is heard: a longer lead outlasts a longer stall of this thread, and a shorter
   * one lets a change in the source be heard sooner. Two blocks by default, but 1 for a source of known length that goes to
   * the speakers.
   */
  leadSeconds?: number | undefined;
  /** The fade on stopping, 0.075 by default. 0 stops at once. */
  fadeSeconds?: number | undefined;
  /** Silence to write after the end, for a writer that would otherwise replay its buffer. 0 by default. */
  silenceSeconds?: number | undefined;
  /** When the destination has another rate or channel count: `"refuse"` (the default), `"convert"` or `"ignore"`. */
  mismatch?: "refuse" | "convert" | "ignore" | undefined;
  /** Called about once a block with the seconds that have been played. */
  onProgress?: ((seconds: number) => void) | undefined;
}

/** Opens a device for a stream whose reader keeps `leadSeconds` ahead. */
export type OpenDevice = (format: StreamFormat, leadSeconds: number) => AudioWriter | Promise<AudioWriter>;

function pacingFor(stream: AudioStream, options: PlayOptions): Pacing {
  const { destination, signal, onProgress, fadeSeconds = 0.075 } = options;
  const { blockSeconds = Math.min(0.05, (options.leadSeconds ?? 1) / 2) } = options;
  const isFixed = !destination && Number.isFinite(stream.frames);
  const { leadSeconds = Math.max(2 * blockSeconds, isFixed ? 1 : 0) } = options;
  return {
    blockSeconds: checkRange("blockSeconds", blockSeconds, 0.001, 10),
    leadSeconds: checkRange("leadSeconds", leadSeconds, 2 * blockSeconds, 60),
    fadeSeconds: checkRange("fadeSeconds", fadeSeconds, 0, 60),
    signal,
    onProgress,
  };
}

function fit(stream: AudioStream, writer: AudioWriter, mismatch: PlayOptions["mismatch"]): AudioStream {
  const { sampleRate, channels } = writer;
  if (stream.sampleRate === sampleRate && stream.channels === channels) return stream;
  if (mismatch === "convert") return conform(stream, writer);
  if (mismatch === "ignore") return relabel(stream, { sampleRate, channels });
  const describe = (format: StreamFormat) => `${format.sampleRate} Hz with ${format.channels} channel(s)`;
  throw new RangeError(
    `the source is ${describe(stream)}, but the destination is ${describe(writer)}: pass mismatch: "convert"`,
  );
}

/** The same samples, taken as another format. */
function relabel(input: AudioStream, format: StreamFormat): AudioStream {
  const queue = new SampleQueue();
  const lacking = (frames: number) =>
    Math.max(0, Math.ceil((frames * format.channels - queue.length) / input.channels));
  return deriveStream(input, {
    ...format,
    frames: undefined,
    ...(input.ready && { ready: (frames: number) => input.ready!(lacking(frames)) }),
    read(block) {
      const samples = new Float32Array(lacking(block.length / format.channels) * input.channels);
      queue.push(samples.subarray(0, input.read(samples) * input.channels));
      return queue.shift(block, format.channels);
    },
  });
}

export async function playOn(openDevice: OpenDevice, source: AudioSource, options: PlayOptions): Promise<void> {
  const { destination, silenceSeconds = 0, signal } = options;
  const input = openStream(source);
  let device: AudioWriter | undefined;
  try {
    const pacing = pacingFor(input, options);
    checkRange("silenceSeconds", silenceSeconds, 0, 60);
    if (signal?.aborted) return;
    if (!destination) device = await openDevice(input, pacing.leadSeconds);
    const writer = destination ?? device!;
    const stream = fit(input, writer, destination ? options.mismatch : "convert");
    const pump = new Pump(writer, pacing);
    await pump.copy(stream);
    await pump.finish(stream);
    if (silenceSeconds > 0) {
      const { sampleRate, channels } = writer;
      const samples = new Float32Array(secondsToFrames(silenceSeconds, sampleRate) * channels);
      await new Pump(writer, { ...pacing, signal: undefined, onProgress: undefined }).copy(
        recordingStream({ sampleRate, channels, samples }),
      );
    }
  } finally {
    input.close?.();
    await device?.close();
  }
}

function openPageSpeakers({ channels }: StreamFormat): AudioWriter {
  if (typeof AudioContext === "undefined") {
    throw new Error('there is no Web Audio here: give a destination, or use play from "timbrel/node"');
  }
  const context = new AudioContext();
  return Object.assign(contextWriter(context, channels), { close: () => context.close() });
}

/**
 * Plays a source in real time, closes it, and resolves once it has been heard or stopped. Without a destination it
 * uses a page's speakers; `timbrel/node` has the same call for Node.
 */
export function play(source: AudioSource, options: PlayOptions = {}): Promise<void> {
  return playOn(openPageSpeakers, source, options);
}
