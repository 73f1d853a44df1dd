import type { StoredSampleFormat } from "../audio/pcm/format.ts";
import { checkFinite, checkRange, checkWhole } from "../audio/quantities.ts";
import { blocks } from "../audio/reading.ts";
import { type AudioSource, type AudioStream, openStream } from "../audio/stream.ts";
import { SignalTail } from "./frames.ts";
import type { MonoSignal } from "./tensor.ts";

/** Halves round away from zero. */
export function millisecondsToSamples(milliseconds: number, sampleRate: number): number {
  const samples = Math.round(Math.abs(milliseconds) * 0.001 * sampleRate);
  return milliseconds < 0 && samples > 0 ? -samples : samples;
}

export function samplesToMilliseconds(samples: number, sampleRate: number): number {
  return (1000 * samples) / sampleRate;
}

/** Which part of a recording is heard. It is trimmed first, and then silence is added. */
export interface SignalOptions {
  /** A channel, counted from 0, or the mean of all, which is the default. */
  channel?: number | "mix" | undefined;
  startMs?: number | undefined;
  endMs?: number | undefined;
  /** Silence to put in front. */
  silenceMs?: number | undefined;
  gain?: number | undefined;
}

const INTEGER_BITS: Partial<Record<StoredSampleFormat, number>> = { u8: 8, s8: 8, s16: 16, s24: 24, s32: 32 };
const SILENCE_BLOCK = 8192;

/** The gain that makes the highest integer of a file 1, where its reader makes the lowest −1. */
export function fullScaleGain({ sampleFormat }: { sampleFormat?: StoredSampleFormat | undefined }): number {
  const bits = sampleFormat && INTEGER_BITS[sampleFormat];
  return bits ? 1 / (1 - 2 ** (1 - bits)) : 1;
}

function checkOptions({ channels }: AudioStream, options: SignalOptions): void {
  const { channel = "mix", startMs = 0, endMs = Infinity, silenceMs = 0, gain = 1 } = options;
  if (channel !== "mix" && checkWhole("channel", channel, 0) >= channels) {
    throw new RangeError(`there is no channel ${channel}: the audio has ${channels}, counted from 0`);
  }
  if (!(checkRange("startMs", startMs, 0) < endMs)) {
    throw new RangeError(`the end (${endMs} ms) must be later than the start (${startMs} ms)`);
  }
  checkRange("silenceMs", silenceMs, 0, Number.MAX_VALUE);
  checkFinite("gain", gain);
}

function pickChannel(
  block: Float32Array,
  channels: number,
  { channel = "mix", gain = 1 }: SignalOptions,
  mono: Float64Array,
): void {
  const [first, count] = channel === "mix" ? [0, channels] : [channel, 1];
  const scale = gain / count;
  for (let frame = 0; frame < mono.length; frame++) {
    let sum = 0;
    for (let at = frame * channels + first, end = at + count; at < end; at++) sum += block[at]!;
    if (!Number.isFinite(sum)) throw new RangeError("the audio holds NaN or infinity");
    mono[frame] = sum * scale;
  }
}

/** Yields one channel of a source, in blocks that last until the next, and closes the source. */
export async function* signalBlocks(source: AudioSource, options: SignalOptions = {}): AsyncGenerator<Float64Array> {
  const stream = openStream(source);
  try {
    checkOptions(stream, options);
    const { sampleRate, channels } = stream;
    const { startMs = 0, endMs = Infinity, silenceMs = 0 } = options;
    const [start, end, silence] = [startMs, endMs, silenceMs].map((ms) => millisecondsToSamples(ms, sampleRate)) as [
      number,
      number,
      number,
    ];
    const checkLength = (frames: number): void => {
      if (end === Infinity ? start === 0 || start < frames : end <= frames) return;
      const [what, ms] = end === Infinity ? ["start", startMs] : ["end", endMs];
      const length = Math.floor(samplesToMilliseconds(frames, sampleRate));
      throw new RangeError(`the ${what} is at ${ms} ms, but the audio is only ${length} ms long`);
    };
    checkLength(stream.frames ?? Infinity);
    for (let left = silence; left > 0; left -= SILENCE_BLOCK) yield new Float64Array(Math.min(left, SILENCE_BLOCK));
    let position = 0;
    let mono = new Float64Array(0);
    for await (const block of blocks(stream)) {
      const frames = block.length / channels;
      if (mono.length !== frames) mono = new Float64Array(frames);
      if (position + frames > start) {
        pickChannel(block, channels, options, mono);
        yield mono.subarray(Math.max(start - position, 0), Math.min(end - position, frames));
      }
      position += frames;
      if (position >= end) break;
    }
    checkLength(position);
  } finally {
    stream.close?.();
  }
}

/** Reads one channel of a source into memory, and closes the source. */
export async function readSignal(source: AudioSource, options: SignalOptions = {}): Promise<Float64Array> {
  const stream = openStream(source);
  if (stream.frames === Infinity && !Number.isFinite(options.endMs)) {
    throw new RangeError("an endless stream cannot be read whole: give endMs");
  }
  const whole = new SignalTail();
  for await (const block of signalBlocks(stream, options)) whole.append(block);
  return whole.samples.slice();
}

/** Every channel of interleaved samples, to be analysed one by one. */
export function splitChannels({ samples, channels }: { samples: Float32Array; channels: number }): Float32Array[] {
  const length = Math.floor(samples.length / checkWhole("channels", channels, 1));
  return Array.from({ length: channels }, (_, channel) =>
    new Float32Array(length).map((_, frame) => samples[frame * channels + channel]!),
  );
}

export interface SilenceChange {
  signal: Float64Array;
  /** The whole milliseconds that were added or removed. */
  changeMs: number;
}

/** Makes a signal that starts with `existingMs` of silence start with `wantedMs`. A negative `wantedMs` leaves it. */
export function adjustSilence(
  signal: MonoSignal,
  sampleRate: number,
  { wantedMs, existingMs }: { wantedMs: number; existingMs: number },
): SilenceChange {
  const difference = checkFinite("wantedMs", wantedMs) - checkFinite("existingMs", existingMs);
  const changeMs = wantedMs < 0 ? 0 : Math.trunc(Math.abs(difference));
  const change = millisecondsToSamples(changeMs, sampleRate);
  if (difference <= 0) {
    if (change > signal.length)
      throw new RangeError(`cannot remove ${change} samples of silence from ${signal.length}`);
    return { signal: Float64Array.from(signal.subarray(change)), changeMs };
  }
  const longer = new Float64Array(change + signal.length);
  longer.set(signal, change);
  return { signal: longer, changeMs };
}

/** Opens a source for an analyser that was set up for `sampleRate`. */
export function openAt(source: AudioSource, sampleRate: number): AudioStream {
  const stream = openStream(source);
  if (stream.sampleRate === sampleRate) return stream;
  stream.close?.();
  throw new RangeError(`the audio is at ${stream.sampleRate} Hz, but the analyser is set up for ${sampleRate} Hz`);
}
