import type { Patch } from "../song/types.ts";

export interface SynthesizerOptions {
  /** The tempo that delays given in beats follow. 120 by default. */
  bpm?: number;
  /** What sample oscillators read: a whole bank file as 16-bit words. Without it they are silent. */
  samples?: Int16Array;
  /** Promises that knobs, volumes and the tempo will hardly change. The fast engine then compiles them in as constants. */
  frozen?: boolean;
}

/** Receives one value per `sync` unit and voice, in a reused array, and the ticks that this render used before them. */
export type SyncListener = (values: Float32Array, ticks: number) => void;

/** Plays a patch at 44.1 kHz in stereo. The sequencer drives any implementation of this. */
export interface Synthesizer {
  /**
   * Restarts a voice. `note` may be fractional (81 is 440 Hz). `gain`, 1 by default, scales what the voice's `out`,
   * `outaux` and `aux` units give to the buses.
   */
  noteOn(voice: number, note: number, gain?: number): void;
  noteOff(voice: number): void;
  /** Sets the raw value, which may be fractional, of a parameter. `instrument` and `unit` are indexes in the patch. */
  setParameter(instrument: number, unit: number, name: string, value: number): void;
  /** Scales what an instrument gives to the buses, as a note's gain does. Its sends act as before. */
  setVolume(instrument: number, volume: number): void;
  setTempo(bpm: number): void;
  /** Swaps the patch while playing. Notes, and the state of units that are still there, carry on. */
  setPatch(patch: Patch): void;
  /** Returns to the silence before the first note. The patch, its parameters, the volumes and the tempo stay. */
  reset(): void;
  /**
   * Writes up to `frames` interleaved stereo frames to `output`, from frame `start` on, and returns how many. It stops
   * early once `ticks` are used up; a frame is one tick unless a `speed` unit acts.
   * @throws NonFiniteError at the first frame that is NaN or infinite.
   */
  render(output: Float32Array, start: number, frames: number, ticks?: number): number;
  /** The ticks that the last `render` used. A `speed` unit can make this more than was asked for. */
  readonly ticksUsed: number;
  /** Called during `render` on frames 0, 256, 512, … since the last reset, even if the patch has no `sync` unit. */
  onSync: SyncListener | undefined;
}

/** The output became NaN or infinite. The synthesizer plays again after `reset`. */
export class NonFiniteError extends Error {
  override readonly name = "NonFiniteError";
  /** The index in the patch of the instrument where it began. */
  readonly instrument: number;
  /** Counted from the last reset. */
  readonly frame: number;

  constructor(patch: Patch, instrument: number, frame: number) {
    const name = patch[instrument]?.name;
    const where = `instrument ${instrument + 1}${name ? ` (${JSON.stringify(name)})` : ""}`;
    super(`${where} gives NaN or infinity at ${(frame / 44100).toFixed(3)} s`);
    this.instrument = instrument;
    this.frame = frame;
  }
}
