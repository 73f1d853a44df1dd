import type { Worker } from "node:worker_threads";
import type { PipelineJob } from "./stage-player.ts";

/** The workers of one render. They start up while the patch is being compiled. */
export class Crew {
  /** Why the render cannot finish, once a worker has died. */
  failure: Error | undefined;
  readonly #workers: Worker[] = [];

  /** Starts or ends workers until there are that many. */
  resize(size: number): void {
    while (this.#workers.length < size) this.#workers.push(this.#hire());
    for (const worker of this.#workers.splice(size)) void worker.terminate();
  }

  assign(job: PipelineJob): void {
    for (const worker of this.#workers) worker.postMessage(job);
  }

  #hire(): Worker {
    // Loaded here, since a render on one thread should not wait for it.
    const threads = process.getBuiltinModule("node:worker_threads");
    // The program's own flags, such as --input-type, would not suit the worker's file.
    const worker = new threads.Worker(new URL("./render-stage.worker.js", import.meta.url), { execArgv: [] });
    const fail = (reason: string, cause?: unknown): void => {
      if (!this.#workers.includes(worker)) return;
      this.failure = new Error(`a render thread died (${reason}); one thread may still work`, { cause });
      this.resize(0);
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
