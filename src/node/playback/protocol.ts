import type { StreamFormat } from "../../audio/stream.ts";

/** `native` is the system's default output through a bundled add-on; `pulse` runs `pacat`, and `alsa` runs `aplay`. */
export type DriverName = "native" | "pulse" | "alsa";

export const DRIVERS: readonly DriverName[] = ["native", "pulse", "alsa"];

export interface DeviceRequest extends StreamFormat {
  driver: DriverName | undefined;
  device: string | undefined;
  skipDevices: string;
  bufferSeconds: number;
}

/** An open output, which pulls its audio from the function that it was opened with. */
export interface Device {
  /** A bound on the time from a frame's being pulled to its being heard. */
  delaySeconds: number;
  close(): Promise<void>;
}

export interface Feed {
  /** Fills the whole block, with silence if need be. */
  fill(block: Float32Array): void;
  fail(error: Error): void;
}

/** Places in the counters that the two threads share. */
export const COUNTER = { takenFrames: 0, gaps: 1, exited: 2 } as const;

export interface WorkerSetup {
  request: DeviceRequest;
  counters: BigInt64Array;
}

export type ToWorker =
  { type: "write"; samples: Float32Array } | { type: "fade"; frames: number } | { type: "drain" } | { type: "close" };

export type FromWorker =
  { type: "opened"; driver: DriverName } | { type: "drained" } | { type: "failed"; message: string };
