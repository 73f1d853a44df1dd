import { ramp } from "../shaping.ts";
import { type AudioStream, capacity, deriveStream, mapBlocks, scratchBlock } from "../stream.ts";

export function multiplyWithClip(input: AudioStream, factor: number): AudioStream {
  return mapBlocks(input, (block, frames) => {
    for (let i = 0, end = frames * input.channels; i < end; i++) {
      const value = block[i]! * factor;
      block[i] = Math.max(-1, Math.min(1, value));
    }
  });
}

/** The mean of the input and itself `delayFrames` earlier. */
export function addEcho(input: AudioStream, delayFrames: number): AudioStream {
  if (delayFrames === 0) return input;
  const line = new Float32Array(Math.min(delayFrames, input.frames ?? Infinity) * input.channels);
  return mapBlocks(input, (block, frames, position) => {
    let at = (position * input.channels) % line.length;
    for (let i = 0, end = frames * input.channels; i < end; i++) {
      const sample = block[i]!;
      block[i] = (sample + line[at]!) / 2;
      line[at] = sample;
      if (++at === line.length) at = 0;
    }
  });
}

/** One channel's filter in transposed direct form II. `b` and `state` are one longer than `a`. */
interface Filter {
  b: Float64Array;
  a: Float64Array;
  state: Float64Array;
}

/** A tail that decayed into denormal numbers would be many times slower. */
const INAUDIBLE = 1e-60;

function runFilter({ b, a, state }: Filter, block: Float32Array, from: number, to: number, stride: number): void {
  for (let i = from; i < to; i += stride) {
    const x = block[i]!;
    let y = b[0]! * x + state[0]!;
    if (Math.abs(y) < INAUDIBLE) y = 0;
    for (let j = 0; j < a.length; j++) state[j] = b[j + 1]! * x + a[j]! * y + state[j + 1]!;
    block[i] = y;
  }
}

/** Most filters are of second order, and run faster with their state in registers. */
function runBiquad({ b, a, state }: Filter, block: Float32Array, from: number, to: number, stride: number): void {
  const b0 = b[0]!;
  const b1 = b[1]!;
  const b2 = b[2]!;
  const a1 = a[0]!;
  const a2 = a[1]!;
  let first = state[0]!;
  let second = state[1]!;
  for (let i = from; i < to; i += stride) {
    const x = block[i]!;
    let y = b0 * x + first;
    if (Math.abs(y) < INAUDIBLE) y = 0;
    first = b1 * x + second + a1 * y;
    second = b2 * x + a2 * y;
    block[i] = y;
  }
  state[0] = first;
  state[1] = second;
}

/** y[n] = Σ forward[i]·x[n-i] + Σ feedback[j]·y[n-1-j] */
export function applyIir(input: AudioStream, forward: readonly number[], feedback: readonly number[]): AudioStream {
  const { channels } = input;
  const order = Math.max(forward.length - 1, feedback.length, 2);
  const b = Float64Array.from({ length: order + 1 }, (_, i) => forward[i] ?? 0);
  const a = Float64Array.from({ length: order }, (_, j) => feedback[j] ?? 0);
  const filters = Array.from({ length: channels }, () => ({ b, a, state: new Float64Array(order + 1) }));
  const run = order === 2 ? runBiquad : runFilter;
  return mapBlocks(input, (block, frames) => {
    for (let channel = 0; channel < channels; channel++)
      run(filters[channel]!, block, channel, frames * channels, channels);
  });
}

/** An envelope's stages in frames. The decay and the attack both count from the start. */
export interface Stages {
  attackEnd: number;
  decayEnd: number;
  sustain: number;
  release: number;
}

/** The release ends with the input, and begins from whatever level was reached by then. */
export function applyEnvelope(input: AudioStream, { attackEnd, decayEnd, sustain, release }: Stages): AudioStream {
  const length = input.frames ?? Infinity;
  const releaseStart = Math.max(0, length - release);
  const held = [
    { start: 0, end: attackEnd, gain: 0, slope: 1 / attackEnd },
    { start: attackEnd, end: decayEnd, gain: 1, slope: (sustain - 1) / (decayEnd - attackEnd) },
    { start: decayEnd, end: Infinity, gain: sustain, slope: 0 },
  ];
  const segments = held.map((segment) => ({ ...segment, end: Math.min(segment.end, releaseStart) }));
  const last = held.find(({ end }) => releaseStart < end);
  if (last) {
    const gain = last.gain + (releaseStart - last.start) * last.slope;
    segments.push({ start: releaseStart, end: length, gain, slope: -gain / (length - releaseStart) });
  }
  return mapBlocks(input, (block, frames, position) => {
    for (const { start, end, gain, slope } of segments) {
      const from = Math.max(start, position);
      const to = Math.min(end, position + frames);
      if (from < to) ramp(block, input.channels, from - position, to - position, gain + (from - start) * slope, slope);
    }
  });
}

/** A position this near to a frame counts as on it, so that a step such as 0.1 reaches the last one. */
const TOLERANCE = 1e-9;

export function steppedLength(frames: number | undefined, step: number): number | undefined {
  return frames ? Math.floor((frames - 1 + TOLERANCE) / step) + 1 : frames;
}

/** Output frame n is the input at position n · step, linear between its neighbours. */
export function stepThrough(input: AudioStream, step: number): AudioStream {
  const { channels } = input;
  const scratch = scratchBlock();
  // A block of output can begin between the last two frames that the one before it read.
  const carried = new Float32Array(2 * channels);
  let produced = 0;
  let consumed = 0;
  const lacking = (frames: number) => Math.max(0, Math.floor((produced + frames - 1) * step) + 2 - consumed);
  return deriveStream(input, {
    frames: steppedLength(input.frames, step),
    ...(input.ready && { ready: (frames: number) => input.ready!(lacking(frames)) }),
    read(block) {
      const wanted = capacity(block, channels);
      if (wanted === 0) return 0;
      const window = scratch((2 + lacking(wanted)) * channels);
      window.set(carried);
      const origin = consumed - 2;
      consumed += input.read(window.subarray(2 * channels));
      const frames = Math.max(0, Math.min(wanted, steppedLength(consumed, step)! - produced));
      interpolate(block, window, channels, frames, produced, step, origin, consumed - 1 - origin);
      carried.set(window.subarray((consumed - 2 - origin) * channels, (consumed - origin) * channels));
      produced += frames;
      return frames;
    },
  });
}

/** `window` holds the input's frames from `origin` on, of which `last` is the last. */
function interpolate(
  block: Float32Array,
  window: Float32Array,
  channels: number,
  frames: number,
  first: number,
  step: number,
  origin: number,
  last: number,
): void {
  for (let channel = 0; channel < channels; channel++) {
    for (let frame = 0; frame < frames; frame++) {
      const position = (first + frame) * step - origin;
      const index = position | 0;
      const before = window[index * channels + channel]!;
      const after = index < last ? window[(index + 1) * channels + channel]! : before;
      block[frame * channels + channel] = before + (after - before) * (position - index);
    }
  }
}
