import type { AudioStream } from "../audio/stream.ts";
import { assertPlayable } from "../song/check.ts";
import { LIMITS } from "../song/limits.ts";
import { SAMPLE_RATE } from "../song/parameters.ts";
import type { Patch, Song } from "../song/types.ts";
import { isActive, ticksPerRow } from "../song/wiring.ts";
import { FastSynthesizer } from "./fast/fast-synthesizer.ts";
import { type RowSyncListener, Sequencer } from "./sequencer.ts";
import type { Synthesizer, SynthesizerOptions } from "./synthesizer.ts";

/** A class that implements `Synthesizer`. */
export type Engine = new (patch: Patch, options?: SynthesizerOptions) => Synthesizer;

export interface RenderOptions {
  /** `FastSynthesizer` by default. */
  engine?: Engine;
  /** What sample oscillators read: a whole bank file as 16-bit words. Without it they are silent. */
  samples?: Int16Array;
  /** In seconds. The stream is that very slice of the whole render, so what lies before `from` is rendered too. */
  from?: number;
  to?: number;
  /** By instrument, as in `Synthesizer.setVolume`. A missing one is 1. */
  volumes?: readonly number[];
  /** Called for each of frames 0, 256, 512, … of the song that lies in the slice. */
  onSync?: RowSyncListener;
}

/** Stereo at 44.1 kHz. Its `frames` is undefined if the song has a `speed` unit. */
export interface SongStream extends AudioStream {
  /** From 0 to 1, counting the work before `from`. */
  readonly progress: number;
  /** Does a short piece of the work before `from`, and tells whether more is left. The first `read` does all of it. */
  preroll(): boolean;
}

export const PREROLL_FRAMES = 32768;

export const changesSpeed = (patch: Patch): boolean =>
  patch.some(({ units }) => units.some((unit) => unit.type === "speed" && isActive(unit)));

export function framesOf({ from = 0, to = Infinity }: RenderOptions): { from: number; to: number } {
  if (!(from >= 0 && to >= from && from < Infinity)) {
    throw new RangeError(`cannot render from ${from} s to ${to} s: the times must be in order, from 0 on`);
  }
  return { from: Math.round(from * SAMPLE_RATE), to: Math.round(to * SAMPLE_RATE) };
}

/** What plays a song from its start. */
export type Playhead = Pick<Sequencer, "song" | "rows" | "position" | "ended" | "onSync" | "render">;

export class SongSlice implements SongStream {
  readonly sampleRate: number = SAMPLE_RATE;
  readonly channels = 2;
  readonly frames: number | undefined;
  readonly #playhead: Playhead;
  readonly #from: number;
  readonly #to: number;
  readonly #onSync: RowSyncListener | undefined;
  #frame = 0;
  #discarded: Float32Array | undefined;

  constructor(playhead: Playhead, options: RenderOptions) {
    const { from, to } = framesOf(options);
    this.#playhead = playhead;
    this.#from = from;
    this.#to = to;
    this.#onSync = options.onSync;
    const { song, rows } = playhead;
    this.frames = changesSpeed(song.patch) ? undefined : Math.max(0, Math.min(to, rows * ticksPerRow(song)) - from);
  }

  get progress(): number {
    const { ended, position, rows } = this.#playhead;
    return ended || this.#frame >= this.#to ? 1 : Math.max(position / rows, this.#frame / this.#to);
  }

  preroll(): boolean {
    if (this.#frame >= this.#from || this.frames === 0 || this.#playhead.ended) return false;
    this.#discarded ??= new Float32Array(2 * PREROLL_FRAMES);
    this.#render(this.#discarded, this.#from);
    return this.#frame < this.#from;
  }

  read(block: Float32Array): number {
    if (this.frames === 0) return 0;
    while (this.preroll());
    if (this.#playhead.onSync !== this.#onSync) this.#playhead.onSync = this.#onSync;
    return this.#render(block, this.#to);
  }

  #render(block: Float32Array, end: number): number {
    const frames = this.#playhead.render(block, 0, Math.min(block.length >> 1, end - this.#frame));
    this.#frame += frames;
    if (this.#frame > LIMITS.seconds * SAMPLE_RATE) {
      throw new RangeError(`a speed unit slows the song past the limit of ${LIMITS.seconds / 3600} hours`);
    }
    return frames;
  }
}

/**
 * A song as a stream, rendered as it is read.
 * @throws SongError if the song cannot be played. Reading throws NonFiniteError where the sound is NaN or infinite.
 */
export function renderSong(song: Song, options: RenderOptions = {}): SongStream {
  const { engine: Engine = FastSynthesizer, samples, volumes = [] } = options;
  assertPlayable(song);
  const synthesizer = new Engine(song.patch, { bpm: song.bpm, samples, frozen: true });
  for (const [instrument, volume] of volumes.entries()) synthesizer.setVolume(instrument, volume ?? 1);
  return new SongSlice(new Sequencer(synthesizer, song), options);
}
