import type { StreamFormat } from "../stream.ts";

/** Where audio goes to be heard. Only `write`, `reset` and `close` are needed of a writer of your own. */
export interface AudioWriter extends StreamFormat {
  /** Queues interleaved frames. The block is reused once this has returned, or its promise has settled. */
  write(block: Float32Array): void | Promise<void>;
  /** Discards what is queued. The writer stays open. */
  reset(): void;
  close(): void | Promise<void>;
  /** The frames that were written and still wait. With this, `play` follows the device's clock, not the computer's. */
  readonly queuedFrames?: number;
  /** Resolves once all that was written has been heard. */
  drain?(): Promise<void>;
  /** Fades what is queued over this time and discards the rest, so that a long lead still stops promptly. */
  fadeOut?(seconds: number): void;
}
