import type { Analysis } from "./passes/analyse.ts";
import type { Task } from "./passes/cluster.ts";
import { ALWAYS, type Sleeper } from "./passes/silence.ts";
import { type Stage, StageCutter } from "./passes/stages.ts";
import type { Signal } from "./signal.ts";

export interface Workload {
  /** The share of the time that a sleeper is awake on its own account. */
  awakeShare(sleeper: Sleeper): number;
  /** Nanoseconds per frame that one of the threads spends on what the last stage gives. */
  readerCost: number;
}

/** Stages, and the estimated nanoseconds per frame that they take on the threads that they were cut for. */
export interface Pipeline {
  stages: Stage[];
  cost: number;
}

/** What each stage spends on notes, on passing its mixes, and on lanes that the cut leaves empty. */
const STAGE_COST = 3;
/** A stage's load swings in the course of a song, and estimates err. One that seems to fill a thread will hold up the rest. */
const HEADROOM = 1.25;

/** Rough nanoseconds per frame, from profiles on x86-64. They decide where to cut, and whether threads pay. */
function costWhileAwake({ kind, nodes, reads }: Task, lanes: number): number {
  if (kind === "longLoop") return nodes.length * 0.5;
  if (kind === "loop") return nodes.length * (lanes > 1 || nodes.some((node) => node.isBundle) ? 0.11 : 0.3);
  return 0.1 + 0.035 * nodes.length + 0.06 * reads.length;
}

function estimateCosts({ silence, kernels }: Analysis, workload: Workload): Map<Task, number> {
  const shares: { bit: number; share: number }[][] = [];
  for (const sleeper of silence.sleepers) {
    shares[sleeper.group.index] ??= [];
    shares[sleeper.group.index]!.push({ bit: sleeper.bit, share: workload.awakeShare(sleeper) });
  }
  const shareOf = ({ group, mask }: Task): number => {
    if (mask === ALWAYS) return 1;
    return (shares[group!.index] ?? []).reduce(
      (most, { bit, share }) => (bit & mask ? Math.max(most, share) : most),
      0,
    );
  };
  const costs = new Map<Task, number>();
  for (const { tasks, lanes } of kernels) {
    const cost = costWhileAwake(tasks[0]!, lanes);
    tasks.forEach((task) => void costs.set(task, cost * shareOf(task)));
  }
  return costs;
}

/** Estimates what a graph costs, and finds where to cut it. */
export class Balancer {
  /** Nanoseconds per frame on one thread. */
  readonly total: number;
  private readonly costs: Map<Task, number>;
  private readonly extra: number;
  /** By group, and one more: the cost of the groups before it. */
  private readonly before = [0];
  private readonly cutter: StageCutter;

  /** The last stage must give the `results`. */
  constructor(analysis: Analysis, results: readonly Signal[], workload: Workload) {
    this.costs = estimateCosts(analysis, workload);
    this.extra = workload.readerCost;
    this.cutter = new StageCutter(analysis, results);
    const byGroup: number[] = [];
    let total = this.extra;
    this.costs.forEach((cost, { nodes }) => {
      const { group } = nodes[0]!;
      if (group) byGroup[group.index] = (byGroup[group.index] ?? 0) + cost;
      total += cost;
    });
    this.total = total;
    for (const cost of byGroup) this.before.push(this.before.at(-1)! + (cost ?? 0));
  }

  /** The group at which each stage starts, for shares as equal as can be. There may be fewer than `stages`. */
  evenCut(stages: number): number[] {
    const { before, total } = this;
    const nearest = (goal: number): number =>
      before.reduce((best, cost, group) => (Math.abs(cost - goal) < Math.abs(before[best]! - goal) ? group : best), 0);
    return [...new Set(Array.from({ length: stages }, (_, stage) => nearest((total * stage) / stages)))];
  }

  /** The quickest pipeline found, if any beats one thread. More stages than threads let the threads even out their load. */
  plan(threads: number): Pipeline | undefined {
    let best: Pipeline | undefined;
    for (const count of [threads, Math.ceil(1.5 * threads)]) {
      const stages = this.cutter.cut(this.evenCut(Math.min(count, this.before.length)));
      if (!stages || stages.length === 1) continue;
      const costs = stages.map((stage) => this.costOf(stage));
      const sum = costs.reduce((total, cost) => total + cost, this.extra);
      const cost = Math.max(sum / threads, Math.min(HEADROOM * Math.max(...costs), sum));
      if (cost < (best?.cost ?? this.total)) best = { stages, cost };
    }
    return best;
  }

  private costOf({ tasks }: Stage): number {
    let cost = STAGE_COST;
    tasks.forEach((task) => {
      cost += this.costs.get(task)!;
    });
    return cost;
  }
}
