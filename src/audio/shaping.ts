import { checkChannels } from "./pcm/format.ts";
import { checkedFrames, checkWhole } from "./quantities.ts";
import { recordingStream } from "./reading.ts";
import {
  type AudioSource,
  type AudioStream,
  capacity,
  deriveStream,
  mapBlocks,
  openStream,
  scratchBlock,
} from "./stream.ts";

/** Multiplies frames `from` to `to` (exclusive) of a block by a gain that begins at `gain` and grows by `slope`. */
export function ramp(
  block: Float32Array,
  channels: number,
  from: number,
  to: number,
  gain: number,
  slope: number,
): void {
  for (let channel = 0; channel < channels; channel++) {
    for (let frame = from; frame < to; frame++) block[frame * channels + channel]! *= gain + (frame - from) * slope;
  }
}

/** Rises linearly from silence over the first `seconds`. */
export function fadeIn(source: AudioSource, seconds: number): AudioStream {
  const input = openStream(source);
  const length = checkedFrames("the fade's time", seconds, input.sampleRate);
  return mapBlocks(input, (block, frames, position) => {
    ramp(block, input.channels, 0, Math.min(frames, length - position), position / length, 1 / length);
  });
}

/** Falls linearly over the next `seconds`, then is silent until the source ends. A time of 0 changes nothing. */
export function fadeOut(source: AudioSource, seconds: number): AudioStream {
  const input = openStream(source);
  const length = checkedFrames("the fade's time", seconds, input.sampleRate);
  if (length === 0) return input;
  return mapBlocks(input, (block, frames, position) => {
    const fading = Math.max(0, Math.min(frames, length - position));
    ramp(block, input.channels, 0, fading, 1 - position / length, -1 / length);
    block.fill(0, fading * input.channels, frames * input.channels);
  });
}

/** The first `frames` of a stream, or all of it if it ends before. */
export function take(input: AudioStream, frames: number): AudioStream {
  let left = frames;
  return deriveStream(input, {
    frames: input.frames === undefined ? frames : Math.min(frames, input.frames),
    ...(input.ready && { ready: (wanted: number) => input.ready!(Math.min(wanted, left)) }),
    read(block) {
      if (left === 0) return 0;
      const count = input.read(left * input.channels < block.length ? block.subarray(0, left * input.channels) : block);
      left -= count;
      return count;
    },
  });
}

/** Passes a source through once, keeping it in memory, then replays it for ever. An empty source ends. */
export function loop(source: AudioSource): AudioStream {
  const input = openStream(source);
  const { sampleRate, channels } = input;
  const kept: Float32Array[] = [];
  let next = 0;
  let replay: AudioStream | undefined;
  let inputEnded = false;
  return deriveStream(input, {
    frames: input.frames === 0 ? 0 : Infinity,
    read(block) {
      const wanted = capacity(block, channels);
      let done = inputEnded ? 0 : input.read(block);
      if (done > 0) kept.push(block.slice(0, done * channels));
      while (done < wanted && kept.length > 0) {
        inputEnded = true;
        done += replay?.read(block.subarray(done * channels)) ?? 0;
        if (done < wanted) replay = recordingStream({ sampleRate, channels, samples: kept[next++ % kept.length]! });
      }
      return done;
    },
  });
}

/** Each output channel is the sum of the input's channels, weighted by its row of `matrix`. */
function remix(input: AudioStream, matrix: number[][]): AudioStream {
  const scratch = scratchBlock();
  const channels = matrix.length;
  return deriveStream(input, {
    channels,
    read(block) {
      const width = input.channels;
      const from = scratch(capacity(block, channels) * width);
      const frames = input.read(from);
      for (let channel = 0; channel < channels; channel++) {
        const weights = matrix[channel]!;
        for (let frame = 0; frame < frames; frame++) {
          let total = 0;
          for (let index = 0; index < width; index++) total += weights[index]! * from[frame * width + index]!;
          block[frame * channels + channel] = total;
        }
      }
      return frames;
    },
  });
}

function weights(length: number, weight: (channel: number) => number): number[] {
  return Array.from({ length }, (_, channel) => weight(channel));
}

export function pickChannel(input: AudioStream, index: number): AudioStream {
  checkWhole("the channel", index, 0, input.channels - 1);
  return remix(input, [weights(input.channels, (channel) => Number(channel === index))]);
}

/** Where the channels sit, in WAV order: left, right, centre or the low-frequency channel. */
const LAYOUTS: Record<number, string> = { 3: "LRC", 4: "LRLR", 5: "LRCLR", 6: "LRC-LR", 7: "LRC-CLR", 8: "LRC-LRLR" };

function foldDown(channels: number, side: "L" | "R"): number[] {
  const layout = LAYOUTS[channels] ?? "LR".repeat(channels);
  const row = weights(channels, (channel) => {
    if (layout[channel] !== side && layout[channel] !== "C") return 0;
    return channel < 2 ? 1 : Math.SQRT1_2;
  });
  const total = row.reduce((sum, weight) => sum + weight);
  return row.map((weight) => weight / total);
}

/** Mono is copied to every channel, and is made as the mean of all. Surround folds down to stereo without clipping. */
export function withChannels(source: AudioSource, channels: number): AudioStream {
  const input = openStream(source);
  const width = input.channels;
  checkChannels(channels);
  if (channels === width) return input;
  if (channels === 1) return remix(input, [weights(width, () => 1 / width)]);
  if (channels === 2 && width > 2) return remix(input, [foldDown(width, "L"), foldDown(width, "R")]);
  const row = (output: number) => weights(width, (channel) => Number(width === 1 || channel === output));
  return remix(
    input,
    Array.from({ length: channels }, (_, output) => row(output)),
  );
}
