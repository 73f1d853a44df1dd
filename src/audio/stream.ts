/** Audio that is pulled a block at a time. Songs, files, generators and devices all share this type. */
export interface AudioStream {
  /** Frames per second. */
  readonly sampleRate: number;
  readonly channels: number;
  /** The whole length: `Infinity` when endless, `undefined` when it is not known before the end. */
  readonly frames: number | undefined;
  /**
   * Fills `block` with interleaved samples, nominally within ±1, and returns the number of frames written. It writes
   * fewer than fit only at the end, and from then on 0.
   */
  read(block: Float32Array): number;
  /** Only on a stream that is fed from outside: await it before each read of that many frames. */
  ready?(frames: number): Promise<void>;
  /** Only on a stream that holds something, such as a file or a device: lets go of it. May be called again. */
  close?(): void;
}

/** What a stream's samples mean. */
export type StreamFormat = Pick<AudioStream, "sampleRate" | "channels">;

/** A stream, or something that opens a new one from its start each time, as a sound does. */
export type AudioSource = AudioStream | { stream(): AudioStream };

export function openStream(source: AudioSource): AudioStream {
  return "read" in source ? source : source.stream();
}

/** A stream that reads one frame of `input` for each that it gives, and passes `ready` and `close` on to it. */
export function deriveStream(input: AudioStream, changes: Partial<AudioStream>): AudioStream {
  return {
    sampleRate: input.sampleRate,
    channels: input.channels,
    frames: input.frames,
    read: (block) => input.read(block),
    ...(input.ready && { ready: (frames: number) => input.ready!(frames) }),
    close: () => input.close?.(),
    ...changes,
  };
}

/** Changes each block of `input` in place. `position` is the number of frames before the block. */
export function mapBlocks(
  input: AudioStream,
  change: (block: Float32Array, frames: number, position: number) => void,
): AudioStream {
  let position = 0;
  return deriveStream(input, {
    read(block) {
      const frames = input.read(block);
      change(block, frames, position);
      position += frames;
      return frames;
    },
  });
}

/** How many whole frames fit in a block. */
export function capacity(block: Float32Array, channels: number): number {
  return Math.floor(block.length / channels);
}

/** A supplier of scratch blocks that allocates only when asked for more than ever before. */
export function scratchBlock(): (samples: number) => Float32Array {
  let whole = new Float32Array(0);
  let view = whole;
  return (samples) => {
    if (samples > whole.length) whole = new Float32Array(samples);
    if (samples !== view.length) view = whole.subarray(0, samples);
    return view;
  };
}
