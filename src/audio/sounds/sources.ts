import { iterableStream, type Samples } from "../fed-stream.ts";
import { checkedFrames, checkFinite, checkFormat, checkRange, DEFAULT_SAMPLE_RATE } from "../quantities.ts";
import { recordingStream } from "../reading.ts";
import { type AudioStream, capacity, type StreamFormat, scratchBlock } from "../stream.ts";
import { Sound } from "./sound.ts";

/** Gives the sample at a phase in [0, 1). */
export type WaveShape = (phase: number) => number;

const TURN = 2 * Math.PI;

/** An endless mono sound. What `open` returns fills a block, given the number of frames before it. */
export function generated(
  description: string,
  open: () => (block: Float32Array, position: number) => void,
  sampleRate: number = DEFAULT_SAMPLE_RATE,
): Sound {
  return new Sound({
    description,
    sampleRate,
    frames: Infinity,
    open() {
      const fill = open();
      let position = 0;
      return {
        read(block) {
          fill(block, position);
          position += block.length;
          return block.length;
        },
      };
    },
  });
}

/** Worked out afresh for each frame, so that no error builds up. */
export function phaseAt(frame: number, hertz: number, sampleRate: number = DEFAULT_SAMPLE_RATE): number {
  const turns = (frame * hertz) / sampleRate;
  const phase = turns - Math.floor(turns);
  return phase < 1 ? phase : 0;
}

/** Each wave brings its own loop: one loop that called every shape could inline none. */
function periodic(name: string, hertz: number, fill: (block: Float32Array, position: number) => void): Sound {
  return generated(`${name}(${checkFinite("the frequency", hertz)})`, () => fill);
}

/** An endless wave of your own shape. Like the other waves, it is not band-limited. */
export function wave(hertz: number, shape: WaveShape): Sound {
  return periodic("wave", hertz, (block, position) => {
    for (let i = 0; i < block.length; i++) block[i] = shape(phaseAt(position + i, hertz));
  });
}

export function sine(hertz: number): Sound {
  const step = (TURN * hertz) / DEFAULT_SAMPLE_RATE;
  const [cos, sin] = [Math.cos(step), Math.sin(step)];
  // Turning a point costs far less than a sine per sample. Each block starts again from the exact phase.
  return periodic("sine", hertz, (block, position) => {
    const angle = TURN * phaseAt(position, hertz);
    let x = Math.cos(angle);
    let y = Math.sin(angle);
    for (let i = 0; i < block.length; i++) {
      block[i] = y;
      const turned = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turned;
    }
  });
}

/** Starts low. */
export function square(hertz: number): Sound {
  return periodic("square", hertz, (block, position) => {
    for (let i = 0; i < block.length; i++) block[i] = phaseAt(position + i, hertz) < 0.5 ? -1 : 1;
  });
}

/** Rises from -1. */
export function sawtooth(hertz: number): Sound {
  return periodic("sawtooth", hertz, (block, position) => {
    for (let i = 0; i < block.length; i++) block[i] = 2 * phaseAt(position + i, hertz) - 1;
  });
}

export function triangleShape(phase: number): number {
  return 1 - 4 * Math.abs(phase - 0.5);
}

/** Starts at -1. */
export function triangle(hertz: number): Sound {
  return periodic("triangle", hertz, (block, position) => {
    for (let i = 0; i < block.length; i++) block[i] = triangleShape(phaseAt(position + i, hertz));
  });
}

/** Endless unless given a time. */
export function silence(seconds: number = Infinity): Sound {
  const frames = seconds === Infinity ? seconds : checkedFrames("the time", seconds, DEFAULT_SAMPLE_RATE);
  const open = () => ({ read: (block: Float32Array) => block.fill(0).length });
  return new Sound({ description: `silence(${seconds === Infinity ? "" : seconds})`, frames, open });
}

/** Uniform values in [-1, 1), from a counter scrambled by the 32-bit finaliser of MurmurHash3. */
export function noiseSource(seed: number): () => number {
  let counter = checkFinite("the seed", seed) | 0;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    // 24 bits, so that rounding to float32 cannot reach 1.
    return ((bits ^ (bits >>> 16)) >> 8) / 2 ** 23;
  };
}

/** Endless white noise. The same seed gives the same samples. */
export function noise(seed: number = 1): Sound {
  checkFinite("the seed", seed);
  return generated(`noise(${seed})`, () => {
    const next = noiseSource(seed);
    return (block) => {
      for (let i = 0; i < block.length; i++) block[i] = next();
    };
  });
}

export interface PluckOptions {
  /** From 0 to 1: the higher, the longer and brighter it rings. 0.9 by default. */
  sustain?: number;
  seed?: number;
}

/** An endless plucked string (Karplus-Strong): y[n] = sustain · y[n - period] + (1 - sustain) · y[n - 1]. */
export function pluck(hertz: number, { sustain = 0.9, seed = 1 }: PluckOptions = {}): Sound {
  checkRange("the frequency", hertz, 1, DEFAULT_SAMPLE_RATE / 4);
  checkRange("sustain", sustain, 0, 1);
  // The smoothing delays the loop, so the line is shorter by as much, and an all-pass supplies the fraction of a frame.
  const angle = (TURN * hertz) / DEFAULT_SAMPLE_RATE;
  const lag = Math.atan2((1 - sustain) * Math.sin(angle), 1 - (1 - sustain) * Math.cos(angle)) / angle;
  const period = DEFAULT_SAMPLE_RATE / hertz - lag;
  const length = Math.floor(period - 0.5);
  const fraction = period - length;
  const tuning = Math.sin((angle * (1 - fraction)) / 2) / Math.sin((angle * (1 + fraction)) / 2);
  return generated(`pluck(${hertz}, { sustain: ${sustain} })`, () => {
    const line = Float64Array.from({ length }, noiseSource(seed));
    // The loop keeps any offset for ever, so it starts with none.
    const mean = line.reduce((total, value) => total + value) / length;
    for (let i = 0; i < length; i++) line[i] = (line[i]! - mean) / (1 + Math.abs(mean));
    const state = { allPass: 0, output: 0 };
    return (block, position) => {
      let { allPass, output } = state;
      for (let i = 0, at = position % length; i < block.length; i++, at = at + 1 === length ? 0 : at + 1) {
        const delayed = tuning * line[at]! + allPass;
        allPass = line[at]! - tuning * delayed;
        block[i] = line[at]!;
        output = sustain * delayed + (1 - sustain) * output;
        line[at] = output;
      }
      state.allPass = allPass;
      state.output = output;
    };
  });
}

/** Interleaved samples in memory; mono at 44.1 kHz unless `format` says otherwise. A `Float32Array` is not copied. */
export function fromSamples(values: ArrayLike<number>, format: Partial<StreamFormat> = {}): Sound {
  const samples = values instanceof Float32Array ? values : Float32Array.from(values);
  const recording = { ...checkFormat(format), samples };
  const frames = capacity(samples, recording.channels);
  const open = () => recordingStream(recording);
  return new Sound({ description: `fromSamples(${frames} frames)`, ...recording, frames, open });
}

/** A stream that has not been read yet, as a sound. It can be played once. */
export function fromStream(stream: AudioStream): Sound {
  const { sampleRate, channels, frames } = stream;
  return new Sound({ description: "fromStream(…)", sampleRate, channels, frames, once: true, open: () => stream });
}

/** The samples or blocks of an iterable, which may be asynchronous. Its length is unknown, and it can be played once. */
export function fromIterable(samples: Samples, format: Partial<StreamFormat> = {}): Sound {
  const checked = checkFormat(format);
  const open = () => iterableStream(samples, checked);
  return new Sound({ description: "fromIterable(…)", ...checked, once: true, open });
}

/**
 * A sine that follows a sound whose samples are hertz, and ends with it. If `control` has two channels, the second is
 * the amplitude.
 */
export function followFrequency(control: Sound): Sound {
  const { sampleRate, channels, frames, once } = control;
  checkRange("the control's channels", channels, 1, 2);
  const open = () => {
    const input = control.stream();
    const scratch = scratchBlock();
    let phase = 0;
    const read = (block: Float32Array) => {
      const values = scratch(block.length * channels);
      const count = input.read(values);
      for (let i = 0; i < count; i++) {
        phase += values[i * channels]! / sampleRate;
        phase -= Math.floor(phase);
        block[i] = Math.sin(TURN * phase) * (channels === 2 ? values[2 * i + 1]! : 1);
      }
      return count;
    };
    return { ...input, read };
  };
  return new Sound({ description: `followFrequency(${control})`, sampleRate, frames, once, open });
}
