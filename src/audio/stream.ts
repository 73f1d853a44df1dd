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
}
