import { checkedFrames, checkFinite, checkFormat, checkRange, checkWhole } from "../quantities.ts";
import { pickChannel, take, withChannels } from "../shaping.ts";
import { type AudioStream, capacity } from "../stream.ts";
import { addEcho, applyEnvelope, applyIir, multiplyWithClip, steppedLength, stepThrough } from "./effects.ts";
import { inSeries } from "./joining.ts";

/** One run through a sound: the part of a stream that has state. */
export type SoundPass = Pick<AudioStream, "read" | "ready" | "close">;

export interface SoundDefinition {
  /** What the sound says of itself, such as `sine(440)`. */
  description: string;
  /** 44100 by default. */
  sampleRate?: number;
  /** 1 by default. */
  channels?: number;
  /** `Infinity` when endless; absent when unknown. The sound is cut off here even if `read` would go on. */
  frames?: number | undefined;
  /** Set if `open` works only once, as for a sound that is fed by a stream or a device. */
  once?: boolean;
  /** Begins a new run. Keep all changing state in here. */
  open(): SoundPass;
}

/** Times are in seconds, 0 by default. */
export interface Envelope {
  attack?: number;
  decay?: number;
  /** The level after the decay, 1 by default. */
  sustain?: number;
  /** It lies inside the sound's length, so a sound that is endless or of unknown length has none. */
  release?: number;
}

/** The longest echo, in seconds. */
const LONGEST_DELAY = 600;

/** A recipe for audio. It never changes: its methods give new sounds, and each `stream()` plays it from its start. */
export class Sound {
  readonly sampleRate: number;
  readonly channels: number;
  /** `Infinity` when endless, `undefined` when not known before the end. */
  readonly frames: number | undefined;
  /** Whether it is fed by a stream or a device, and so can be played only once. */
  readonly once: boolean;
  readonly #definition: SoundDefinition;
  #opened = false;

  constructor(definition: SoundDefinition) {
    const { sampleRate, channels } = checkFormat(definition);
    this.sampleRate = sampleRate;
    this.channels = channels;
    this.frames = definition.frames === undefined ? undefined : checkWhole("frames", definition.frames, 0);
    this.once = definition.once ?? false;
    this.#definition = definition;
  }

  get seconds(): number | undefined {
    return this.frames === undefined ? undefined : this.frames / this.sampleRate;
  }

  toString(): string {
    return this.#definition.description;
  }

  /** Starts the sound. The stream's `close` stops it at once, with all that it is made of. */
  stream(): AudioStream & { close(): void } {
    if (this.once && this.#opened) throw new Error(`${this} is fed from outside, so it can be played only once`);
    this.#opened = true;
    const { sampleRate, channels, frames } = this;
    const pass = this.#definition.open();
    let ended = false;
    let closed = false;
    const close = () => {
      ended = true;
      if (!closed) pass.close?.();
      closed = true;
    };
    const read = (block: Float32Array) => {
      if (ended) return 0;
      const count = pass.read(block);
      ended = count < capacity(block, channels);
      return count;
    };
    const ready = pass.ready && (async (count: number) => (ended ? undefined : pass.ready!(count)));
    const stream = { sampleRate, channels, frames, read, close, ...(ready && { ready }) };
    return frames === undefined || frames === Infinity ? stream : { ...take(stream, frames), close };
  }

  /** The first `seconds`. It is an error to ask for more than the sound is known to have. */
  timed(seconds: number): Sound {
    const frames = checkedFrames("the time", seconds, this.sampleRate);
    if (frames > (this.frames ?? Infinity)) throw new RangeError(`${this} lasts ${this.seconds} s, not ${seconds} s`);
    return this.#derive(`timed(${seconds})`, (input) => input, { frames });
  }

  /** Plays it `count` times, each from a clean state; for ever by default. */
  repeat(count: number = Infinity): Sound {
    if (checkWhole("the count", count, 0) > 1 && this.once) {
      throw new Error(`${this} is fed from outside, so it cannot be repeated: loop() keeps and replays a stream`);
    }
    let frames = count === Infinity ? count : this.frames && this.frames * count;
    if (count === 0 || this.frames === 0) frames = 0;
    const shape = { sampleRate: this.sampleRate, channels: this.channels, frames };
    const open = (first: AudioStream) => {
      let played = 1;
      const next = (lastFrames: number) => (lastFrames > 0 && played++ < count ? this.stream() : undefined);
      return inSeries(shape, first.ready !== undefined, first, next);
    };
    return this.#derive(`repeat(${count})`, open, { frames });
  }

  /** Scales it, and clips the result to ±1. */
  multiply(factor: number): Sound {
    checkFinite("the factor", factor);
    return this.#derive(`multiply(${factor})`, (input) => multiplyWithClip(input, factor));
  }

  /** The mean of the sound and one echo of it. The length stays, so the echo's tail is cut off. */
  delay(seconds: number): Sound {
    const frames = checkedFrames("the delay", checkRange("the delay", seconds, 0, LONGEST_DELAY), this.sampleRate);
    return this.#derive(`delay(${seconds})`, (input) => addEcho(input, frames));
  }

  /** Plays it `step` times as fast, by linear interpolation: 2 is an octave up and half as long. */
  speed(step: number): Sound {
    checkRange("the step", step, 2 ** -16, 2 ** 10);
    const frames = steppedLength(this.frames, step);
    return this.#derive(`speed(${step})`, (input) => stepThrough(input, step), { frames });
  }

  /** y[n] = Σ forward[i]·x[n-i] + Σ feedback[j]·y[n-1-j]. A textbook's (1, a1, a2) is the feedback [-a1, -a2]. */
  iir(forward: readonly number[], feedback: readonly number[] = []): Sound {
    const checked = (values: readonly number[]) => values.map((value) => checkFinite("a coefficient", value));
    const [b, a] = [checked(forward), checked(feedback)];
    return this.#derive(`iir([${b.join(", ")}], [${a.join(", ")}])`, (input) => applyIir(input, b, a));
  }

  /** Shapes its level with linear stages. */
  adsr({ attack = 0, decay = 0, sustain = 1, release = 0 }: Envelope): Sound {
    const stages = {
      attackEnd: checkedFrames("attack", attack, this.sampleRate),
      decayEnd: checkedFrames("decay", attack + checkRange("decay", decay, 0), this.sampleRate),
      sustain: checkFinite("sustain", sustain),
      release: checkedFrames("release", release, this.sampleRate),
    };
    const call = `adsr({ attack: ${attack}, decay: ${decay}, sustain: ${sustain}, release: ${release} })`;
    return this.#derive(call, (input) => applyEnvelope(input, stages));
  }

  /** One of its channels, counted from 0. */
  channel(index: number): Sound {
    checkWhole("the channel", index, 0, this.channels - 1);
    return this.#derive(`channel(${index})`, (input) => pickChannel(input, index), { channels: 1 });
  }

  /** The mean of its channels. */
  mono(): Sound {
    return this.#derive("mono()", (input) => withChannels(input, 1), { channels: 1 });
  }

  #derive(call: string, wrap: (input: AudioStream) => SoundPass, changes?: Partial<SoundDefinition>): Sound {
    const { sampleRate, channels, frames, once } = this;
    const open = () => wrap(this.stream());
    return new Sound({ description: `${this}.${call}`, sampleRate, channels, frames, once, open, ...changes });
  }
}
