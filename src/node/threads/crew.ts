import type { Worker } from "node:worker_threads";
import type { StageJob } from "./stage-program.ts";

/** The workers of one render. They start up while their stages are being compiled. */
export class Crew {
  /** Why the render cannot finish, once a worker has died. */
  failure: Error | undefined;
  readonly #workers: Worker[] = [];

  constructor(size: number) {
    try {
      while (this.#workers.length < size) this.#workers.push(this.#hire());
    } catch (error) {
      this.dismiss();
      throw error;
    }
  }

  assign(index: number, job: StageJob): void {
    this.#workers[index]!.postMessage(job);
  }

  dismiss(): void {
    for (const worker of this.#workers.splice(0)) void worker.terminate();
  }

  #hire(): Worker {
    // Loaded here, since a render on one thread should not wait for it.
    const threads = process.getBuiltinModule("node:worker_threads");
    const worker = new threads.Worker(new URL("./render-stage.worker.js", import.meta.url));
    const fail = (reason: string, cause?: unknown): void => {
      this.failure ??= new Error(`a render thread died (${reason}); one thread may still work`, { cause });
      this.dismiss();
    };
    let hasFinished = false;
    worker.on("message", () => {
      hasFinished = true;
    });
    worker.on("error", (error) => fail(error.message, error));
    worker.on("exit", (code) => hasFinished || fail(`exit code ${code}`));
    // A stream that is dropped half-read must not keep the process alive.
    worker.unref();
    return worker;
  }
}
