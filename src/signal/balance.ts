import type { Analysed } from "./compile.ts";
import type { Task } from "./passes/cluster.ts";
import { ALWAYS, type Sleeper } from "./passes/silence.ts";
import type { Signal } from "./signal.ts";
import { type CuttableMixes, findCuttableMixes, shareOfMix } from "./stages.ts";

/** Where to cut a graph into stages, and the estimated nanoseconds per frame of the slowest. */
export interface Cut {
  firstGroups: number[];
  cost: number;
}

export interface Workload {
  /** The share of the time that a sleeper is awake on its own account. */
  awakeShare(sleeper: Sleeper): number;
  /** Nanoseconds per frame that the last stage's thread spends outside the graph. */
  lastStageExtra: number;
}

/** Rough nanoseconds per frame, from profiles on x86-64. They decide where to cut, and whether threads pay. */
function costWhileAwake({ kind, nodes, reads }: Task, lanes: number): number {
  if (kind === "longLoop") return nodes.length * 0.5;
  if (kind === "loop") return nodes.length * (lanes > 1 || nodes.some((node) => node.isBundle) ? 0.11 : 0.3);
  return 0.1 + 0.035 * nodes.length + 0.06 * reads.length;
}

function estimateCosts({ analysis }: Analysed, workload: Workload): Map<Task, number> {
  const shares: { bit: number; share: number }[][] = [];
  for (const sleeper of analysis.silence.sleepers) {
    shares[sleeper.group.index] ??= [];
    shares[sleeper.group.index]!.push({ bit: sleeper.bit, share: workload.awakeShare(sleeper) });
  }
  const shareOf = ({ group, mask }: Task): number =>
    mask === ALWAYS
      ? 1
      : Math.max(0, ...(shares[group?.index ?? -1] ?? []).map(({ bit, share }) => (bit & mask ? share : 0)));
  const costs = new Map<Task, number>();
  for (const { tasks, lanes } of analysis.kernels) {
    for (const task of tasks) costs.set(task, costWhileAwake(task, lanes) * shareOf(task));
  }
  return costs;
}

/** The cost of the slowest stage, counting what each must work out again for itself. */
function slowestStage(
  whole: Analysed,
  mixes: CuttableMixes,
  costs: Map<Task, number>,
  firstGroups: number[],
  extra: number,
): number {
  let slowest = 0;
  let handedOn = new Set<Signal>();
  for (let index = firstGroups.length - 1; index >= 0; index--) {
    const [from, to] = [firstGroups[index]!, firstGroups[index + 1]];
    const needed = new Set<Signal>();
    const sourcesOf = (mix: Signal, end: number): Signal[] => {
      const { terms, isBegun } = shareOfMix(mixes.get(mix)!, from, end);
      if (isBegun) needed.add(mix);
      return terms.filter((input) => input.isAudio);
    };
    const pending = to === undefined ? [...whole.channels] : [...handedOn].flatMap((mix) => sourcesOf(mix, to));
    const seen = new Set<Task>();
    let cost = to === undefined ? extra : 0;
    for (let node = pending.pop(); node; node = pending.pop()) {
      const task = whole.analysis.tasks.taskOf[node.id]!;
      if (seen.has(task)) continue;
      seen.add(task);
      cost += costs.get(task)!;
      pending.push(...(mixes.has(node) ? sourcesOf(node, Infinity) : task.reads));
      if (node.detail?.writer) pending.push(node.detail.writer);
    }
    slowest = Math.max(slowest, cost);
    handedOn = needed;
  }
  return slowest;
}

/** Cuts as near as can be to equal shares of the total. `before[n]` is the cost of the groups before group n. */
function evenCut(before: readonly number[], total: number, stages: number): number[] {
  const nearest = (goal: number): number =>
    before.reduce((best, cost, group) => (Math.abs(cost - goal) < Math.abs(before[best]! - goal) ? group : best), 0);
  return [...new Set(Array.from({ length: stages }, (_, stage) => nearest((total * stage) / stages)))];
}

/** The best cut found for 1, 2, … `mostStages` stages. One may have fewer stages than it was allowed. */
export function findCuts(whole: Analysed, workload: Workload, mostStages: number): Cut[] {
  const costs = estimateCosts(whole, workload);
  const byGroup = whole.graph.groups.map(() => 0);
  let total = workload.lastStageExtra;
  for (const [{ nodes }, cost] of costs) {
    if (nodes[0]!.group) byGroup[nodes[0]!.group.index]! += cost;
    total += cost;
  }
  const before = [0];
  for (const cost of byGroup) before.push(before.at(-1)! + cost);
  const mixes = findCuttableMixes(whole);
  return Array.from({ length: Math.min(mostStages, before.length) }, (_, index) => {
    const firstGroups = evenCut(before, total, index + 1);
    return { firstGroups, cost: slowestStage(whole, mixes, costs, firstGroups, workload.lastStageExtra) };
  });
}
