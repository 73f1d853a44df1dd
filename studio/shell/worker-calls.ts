import { messageOf } from "../model/basics.ts";

type Answer<Result> = { id: number } & ({ result: Result } | { error: string } | { progress: number });

/** The worker's side of a `WorkerCalls`. */
export function answerCalls<Request, Result>(
  answer: (request: Request, onProgress: (share: number) => void) => Result | Promise<Result>,
): void {
  const post = (message: Answer<Result>): void => self.postMessage(message);
  self.onmessage = async ({ data: { id, request } }: MessageEvent<{ id: number; request: Request }>) => {
    try {
      post({ id, result: await answer(request, (progress) => post({ id, progress })) });
    } catch (error) {
      post({ id, error: messageOf(error) });
    }
  };
}

/** Calls a worker as if it were an async function. The worker starts on the first call. */
export class WorkerCalls<Request, Result> {
  readonly #start: () => Worker;
  readonly #waiting = new Map<number, (answer: Answer<Result>) => void>();
  #worker: Worker | undefined;
  #calls = 0;

  constructor(start: () => Worker) {
    this.#start = start;
  }

  call(request: Request, onProgress?: (share: number) => void): Promise<Result> {
    const id = this.#calls++;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, (answer) => {
        if ("progress" in answer) return onProgress?.(answer.progress);
        this.#waiting.delete(id);
        return "error" in answer ? reject(new Error(answer.error)) : resolve(answer.result);
      });
      this.#running().postMessage({ id, request });
    });
  }

  /** Ends the worker. The calls that were waiting fail with `reason`. */
  stop(reason: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const [id, settle] of this.#waiting) settle({ id, error: reason });
  }

  #running(): Worker {
    if (this.#worker) return this.#worker;
    this.#worker = this.#start();
    this.#worker.onmessage = ({ data }: MessageEvent<Answer<Result>>) => this.#waiting.get(data.id)?.(data);
    this.#worker.onerror = (event) => this.stop(event.message || "A part of the studio could not be loaded.");
    return this.#worker;
  }
}
