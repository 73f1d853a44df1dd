import { availableParallelism } from "node:os";
import type { Balancer } from "../../signal/balance.ts";
import type { Stage } from "../../signal/passes/stages.ts";

/** The milliseconds that the first extra thread, and each further one, must promise to save. */
const FIRST_THREAD_COST = 280;
const NEXT_THREAD_COST = 15;

/** Each thread takes about 12 MB. */
const MOST_BY_DEFAULT = 8;
/** Each stage has a WebAssembly memory, and a process has addresses for about a hundred. */
const MOST_THREADS = 32;

export interface Staffing {
  stages: Stage[];
  workers: number;
}

/** `asked` is undefined where the caller leaves it to us. */
export const mostThreads = (asked: number | undefined): number =>
  Math.min(asked ?? Math.min(availableParallelism(), MOST_BY_DEFAULT), MOST_THREADS);

/** The stages of a render and its number of workers, or nothing if one thread is as quick. */
export function chooseStaffing(balancer: Balancer, frames: number, asked: number | undefined): Staffing | undefined {
  const milliseconds = (cost: number): number => (cost * frames) / 1e6;
  const alone = milliseconds(balancer.total);
  const leastSaving = asked === undefined ? FIRST_THREAD_COST : 0;
  // Past this many, a further thread saves less than it costs.
  const worthwhile = asked ?? Math.floor(Math.sqrt(alone / NEXT_THREAD_COST));
  const threads = Math.min(mostThreads(asked), worthwhile);
  if (threads < 2 || alone - alone / threads < leastSaving) return undefined;
  const pipeline = balancer.plan(threads);
  if (!pipeline || alone - milliseconds(pipeline.cost) < leastSaving) return undefined;
  return { stages: pipeline.stages, workers: Math.min(threads - 1, pipeline.stages.length) };
}
