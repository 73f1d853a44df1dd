import { Worker } from "node:worker_threads";
import { type PlayOptions, playOn } from "../../audio/playback/play.ts";
import type { AudioWriter } from "../../audio/playback/writer.ts";
import { checkedFrames, checkFormat, checkRange } from "../../audio/quantities.ts";
import type { AudioSource, StreamFormat } from "../../audio/stream.ts";
import { closeOnExit } from "./close-on-exit.ts";
import {
  COUNTER,
  type DeviceRequest,
  DRIVERS,
  type DriverName,
  type FromWorker,
  type ToWorker,
  type WorkerSetup,
} from "./protocol.ts";

export interface DeviceOptions {
  /** By default the first of `native`, `pulse` and `alsa` that works. */
  driver?: DriverName | undefined;
  /** A name from `listDevices`. */
  device?: string | undefined;
  /** When ALSA has no default device, cards whose names contain this are passed over. `"HDMI"` by default. */
  skipDevices?: string | undefined;
  /** The device's own buffer, 0.05 by default. More rides out a busy machine; less is heard sooner. */
  bufferSeconds?: number | undefined;
}

/** No device could be opened. The message has a line for each driver that was tried. */
export class NoDeviceError extends Error {
  override readonly name = "NoDeviceError";
}

/** An open audio device. It plays silence while nothing is queued, and keeps the process alive until it is closed. */
export class Speakers implements AudioWriter {
  readonly sampleRate: number;
  readonly channels: number;
  readonly #worker: Worker;
  readonly #counters = new BigInt64Array(new SharedArrayBuffer(8 * Object.keys(COUNTER).length));
  readonly #exited: Promise<void>;
  /** The worker answers in the order that it was asked. */
  readonly #waiting: { resolve(): void; reject(error: Error): void }[] = [];
  #driver: DriverName | undefined;
  #written = 0;
  #discardedUpTo = 0;
  #failure: Error | undefined;

  private constructor(request: DeviceRequest) {
    this.sampleRate = request.sampleRate;
    this.channels = request.channels;
    const workerData: WorkerSetup = { request, counters: this.#counters };
    // The flags of the main thread, such as --input-type or a loader, are not meant for this worker.
    this.#worker = new Worker(new URL("./speakers.worker.js", import.meta.url), { workerData, execArgv: [] });
    this.#worker.on("message", (message: FromWorker) => this.#receive(message));
    this.#worker.on("error", (error) => this.#fail(error));
    const forget = closeOnExit(this, this.#counters);
    this.#exited = new Promise((resolve) => this.#worker.on("exit", resolve)).then(forget);
  }

  /** Opens a device: stereo at 44.1 kHz unless told otherwise. @throws NoDeviceError */
  static async open(options: DeviceOptions & Partial<StreamFormat> = {}): Promise<Speakers> {
    const { driver, device, skipDevices = "HDMI", bufferSeconds = 0.05, sampleRate, channels = 2 } = options;
    if (driver !== undefined && !DRIVERS.includes(driver)) {
      throw new RangeError(`there is no driver "${driver}": choose from ${DRIVERS.join(", ")}`);
    }
    checkRange("bufferSeconds", bufferSeconds, 0.005, 2);
    const speakers = new Speakers({
      ...checkFormat({ sampleRate, channels }),
      driver,
      device,
      skipDevices,
      bufferSeconds,
    });
    await speakers.#answer();
    return speakers;
  }

  /** The driver that opened the device. */
  get driver(): DriverName {
    return this.#driver!;
  }

  get queuedFrames(): number {
    const taken = Number(Atomics.load(this.#counters, COUNTER.takenFrames));
    return this.#failure ? 0 : this.#written - Math.max(taken, this.#discardedUpTo);
  }

  /** How often the queue has run dry before more was written, with no `drain` or `reset` between. */
  get gaps(): number {
    return Number(Atomics.load(this.#counters, COUNTER.gaps));
  }

  write(block: Float32Array): void {
    if (this.#failure) throw this.#failure;
    if (block.length % this.channels !== 0)
      throw new RangeError(`a block must hold whole frames of ${this.channels} samples`);
    this.#written += block.length / this.channels;
    this.#send({ type: "write", samples: block.slice() });
  }

  reset(): void {
    this.#discardedUpTo = this.#written;
    this.fadeOut(0);
  }

  fadeOut(seconds: number): void {
    this.#send({ type: "fade", frames: checkedFrames("the fade's time", seconds, this.sampleRate) });
  }

  drain(): Promise<void> {
    this.#send({ type: "drain" });
    return this.#answer();
  }

  /** Lets go of the device. What is still queued is dropped: `drain` first to hear it. */
  close(): Promise<void> {
    this.#fail(new Error("the speakers have been closed"));
    return this.#exited;
  }

  #send(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  #answer(): Promise<void> {
    return new Promise((resolve, reject) =>
      this.#failure ? reject(this.#failure) : this.#waiting.push({ resolve, reject }),
    );
  }

  #receive(message: FromWorker): void {
    if (message.type === "opened") this.#driver = message.driver;
    if (message.type === "failed") this.#fail(new (this.#driver ? Error : NoDeviceError)(message.message));
    else this.#waiting.shift()?.resolve();
  }

  #fail(error: Error): void {
    if (this.#failure) return;
    this.#failure = error;
    this.#send({ type: "close" });
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }
}

/**
 * Plays a source on the speakers, or into `destination`, and resolves once it has been heard or stopped. The source
 * is read on this thread, so it may change while it plays, and is closed afterwards.
 * @throws NoDeviceError
 */
export function play(source: AudioSource, options: PlayOptions & DeviceOptions = {}): Promise<void> {
  const open = ({ sampleRate, channels }: StreamFormat, leadSeconds: number) => {
    // The device takes up to a buffer at a time, and the queue must always have that much.
    const { bufferSeconds = Math.max(0.005, Math.min(leadSeconds / 4, 0.25)) } = options;
    return Speakers.open({ ...options, sampleRate, channels: Math.min(channels, 2), bufferSeconds });
  };
  return playOn(open, source, options);
}
