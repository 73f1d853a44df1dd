import type { Target } from "../target/target.ts";
import { type Job, type JobResult, runJob } from "./jobs.ts";
import { Judge } from "./judge.ts";

/** A `Worker`, a `MessagePort` of either platform, or a worker's own scope. */
export interface MatchPort {
  postMessage(message: unknown): void;
  addEventListener(type: "message", listener: (event: Event) => void): void;
  removeEventListener(type: "message", listener: (event: Event) => void): void;
  start?(): void;
}

type Request = { target: Target } | { id: number; job: Job };
type Reply = { id: number; result: JobResult } | { id: number; error: string };

/** Makes a worker do the jobs of a `matchRecording` that has the other end of `port` among its `workers`. */
export function serveMatching(port: MatchPort): void {
  let target: Target;
  let judge: Judge | undefined;
  port.addEventListener("message", (event) => {
    const request: Request = (event as MessageEvent).data;
    if ("target" in request) {
      [target, judge] = [request.target, undefined];
      return;
    }
    try {
      judge ??= new Judge(target);
      port.postMessage({ id: request.id, result: runJob(judge, request.job) } satisfies Reply);
    } catch (error) {
      port.postMessage({
        id: request.id,
        error: error instanceof Error ? error.message : String(error),
      } satisfies Reply);
    }
  });
  port.start?.();
}

type Hand = (job: Job) => Promise<JobResult>;

/** Counts through all searches, so that a late reply to one that was stopped is not taken for another's. */
let lastId = 0;

function remoteHand(port: MatchPort, target: Target): Hand {
  port.postMessage({ target } satisfies Request);
  return (job) =>
    new Promise((resolve, reject) => {
      const id = ++lastId;
      const listener = (event: Event): void => {
        const reply: Reply = (event as MessageEvent).data;
        if (reply.id !== id) return;
        port.removeEventListener("message", listener);
        if ("error" in reply) reject(new Error(reply.error));
        else resolve(reply.result);
      };
      port.addEventListener("message", listener);
      port.start?.();
      port.postMessage({ id, job } satisfies Request);
    });
}

/** How long this thread works before it lets events in. */
const BREATH_MS = 30;

function localHand(judge: Judge): Hand {
  let breathed = 0;
  return async (job) => {
    if (Date.now() - breathed > BREATH_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      breathed = Date.now();
    }
    return runJob(judge, job);
  };
}

/** Gives each job to the next free worker, or without workers does it on this thread. */
export class Crew {
  readonly size: number;
  readonly #free: Hand[];
  readonly #waiting: ((hand: Hand) => void)[] = [];

  constructor(judge: Judge, workers: readonly MatchPort[]) {
    this.#free = workers.length > 0 ? workers.map((port) => remoteHand(port, judge.target)) : [localHand(judge)];
    this.size = this.#free.length;
  }

  async run(job: Job): Promise<JobResult> {
    const hand = this.#free.pop() ?? (await new Promise<Hand>((resolve) => this.#waiting.push(resolve)));
    try {
      return await hand(job);
    } finally {
      const next = this.#waiting.shift();
      if (next) next(hand);
      else this.#free.push(hand);
    }
  }

  /** Jobs that have not started never will. */
  dismiss(): void {
    this.#waiting.length = 0;
  }
}
