import type { Instrument } from "timbrel/song";
import { Value } from "../../model/value.ts";
import type { FromWorker, Settings, Sighting, ToWorker } from "./protocol.ts";

/** One search for one recording. */
export interface Attempt {
  file: File;
  /** The instrument that the recording was dropped on, as it was then. */
  replaces: Instrument | undefined;
  isRunning: boolean;
  /** From 0 to 1. */
  done: number;
  sighting: Sighting | undefined;
  /** The distance of the best match, each time that it changed. */
  history: readonly { done: number; distance: number }[];
  message: string | undefined;
}

/** Runs searches on workers, one search at a time. */
export class Matcher {
  readonly attempt = new Value<Attempt | undefined>(undefined);
  readonly #onError: (text: string) => void;
  #workers: Worker[] = [];

  constructor(onError: (text: string) => void) {
    this.#onError = onError;
  }

  start(file: File, replaces: Instrument | undefined, settings: Settings): void {
    this.#dismiss();
    this.attempt.set({
      file,
      replaces,
      isRunning: true,
      done: 0,
      sighting: undefined,
      history: [],
      message: undefined,
    });
    const leader = this.#hire();
    leader.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#receive(data);
    // One core is left to the page and its sound.
    const ports = Array.from({ length: Math.max((navigator.hardwareConcurrency || 2) - 1, 1) }, () => {
      const { port1, port2: port } = new MessageChannel();
      this.#hire().postMessage({ type: "serve", port } satisfies ToWorker, [port]);
      return port1;
    });
    leader.postMessage({ type: "lead", file, settings, ports } satisfies ToWorker, ports);
  }

  /** Ends the search with its best so far. */
  stop(): void {
    this.#workers[0]?.postMessage({ type: "stop" } satisfies ToWorker);
  }

  discard(): void {
    this.#dismiss();
    this.attempt.set(undefined);
  }

  #hire(): Worker {
    const worker = new Worker(new URL("./match.worker.ts", import.meta.url), { type: "module" });
    worker.onerror = ({ message }) =>
      this.#receive({ type: "error", text: message || "the search could not be loaded" });
    this.#workers.push(worker);
    return worker;
  }

  #dismiss(): void {
    for (const worker of this.#workers.splice(0)) Object.assign(worker, { onmessage: null, onerror: null }).terminate();
  }

  #receive(message: FromWorker): void {
    const attempt = this.attempt.get()!;
    if (message.type === "message") this.attempt.set({ ...attempt, message: message.text });
    else if (message.type === "error") {
      this.discard();
      this.#onError(`${attempt.file.name}: ${message.text}`);
    } else {
      const isRunning = message.type === "progress";
      const done = isRunning ? message.done : attempt.done;
      const { sighting = attempt.sighting } = message;
      const history = message.sighting
        ? [...attempt.history, { done, distance: message.sighting.match.distance }]
        : attempt.history;
      if (!isRunning) this.#dismiss();
      this.attempt.set({ ...attempt, isRunning, done, sighting, history });
    }
  }
}
