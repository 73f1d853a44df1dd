import { fedStream } from "../fed-stream.ts";
import { readBlock } from "../reading.ts";
import { type AudioStream, capacity, scratchBlock } from "../stream.ts";

type Shape = Pick<AudioStream, "sampleRate" | "channels" | "frames">;

/**
 * Plays streams one after another. `next` is told how many frames the last one gave, and returns `undefined` at the
 * end. `fed` says whether any of them has `ready`.
 */
export function inSeries(
  shape: Shape,
  fed: boolean,
  first: AudioStream | undefined,
  next: (lastFrames: number) => AudioStream | undefined,
): AudioStream {
  const { channels } = shape;
  let current = first;
  let partFrames = 0;
  const account = (frames: number, wanted: number) => {
    partFrames += frames;
    if (frames === wanted) return;
    current?.close?.();
    current = current && next(partFrames);
    partFrames = 0;
  };
  const close = () => {
    current?.close?.();
    current = undefined;
  };
  if (fed) {
    // Which parts a read will reach is only known by reading, so the waiting does the reading too.
    const scratch = scratchBlock();
    const supply = async (wanted: number) => {
      if (!current) return undefined;
      const block = scratch(wanted * channels);
      const frames = await readBlock(current, block);
      account(frames, wanted);
      return block.subarray(0, frames * channels);
    };
    return fedStream(shape, supply, close);
  }
  return {
    ...shape,
    close,
    read(block) {
      const wanted = capacity(block, channels);
      let done = 0;
      while (current && done < wanted) {
        const frames = current.read(done === 0 ? block : block.subarray(done * channels));
        account(frames, wanted - done);
        done += frames;
      }
      return done;
    },
  };
}

/** The mean of streams of one format. It ends with the shortest. */
export function inParallel(shape: Shape, inputs: readonly AudioStream[]): AudioStream {
  const scratch = scratchBlock();
  const ready = async (frames: number) => void (await Promise.all(inputs.map((input) => input.ready?.(frames))));
  return {
    ...shape,
    ...(inputs.some((input) => input.ready) && { ready }),
    close() {
      for (const input of inputs) input.close?.();
    },
    read(block) {
      let frames = inputs[0]!.read(block);
      for (let index = 1; index < inputs.length; index++) {
        const other = scratch(frames * shape.channels);
        frames = inputs[index]!.read(other);
        const scale = index === inputs.length - 1 ? 1 / inputs.length : 1;
        for (let i = 0, end = frames * shape.channels; i < end; i++) block[i] = (block[i]! + other[i]!) * scale;
      }
      return frames;
    },
  };
}
