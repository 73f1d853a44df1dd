import type { Signal } from "../signal.ts";
import type { Analysis } from "./analyse.ts";
import type { Task } from "./cluster.ts";
import { ALWAYS, type Sleeper } from "./silence.ts";

/** A range of a mix's terms. */
export interface Terms {
  first: number;
  end: number;
}

/**
 * A graph can be cut into stages for threads to run as a pipeline. A stage has a range of groups, and hands on each mix
 * as far as it has summed it; the next goes on adding. The order of the additions stays, and so does every bit of the
 * result. Whatever else a stage needs from another, such as an LFO, it works out again.
 */
export interface Stage {
  tasks: Set<Task>;
  sleepers: Set<Sleeper>;
  /** The terms that it adds, of each mix that is shared out. */
  shares: Map<Signal, Terms>;
  /** The mixes that the stage before has begun, and those that the next goes on with. */
  inputs: Signal[];
  outputs: Signal[];
}

/** By mix that can be shared out, for each term: the last group that it or an earlier term is from. */
function findReaches({ cycles }: Analysis): Map<Signal, number[]> {
  const reaches = new Map<Signal, number[]>();
  for (let index = 0; index < cycles.length; index++) {
    const node = cycles[index]![0]!;
    if (node.operation !== "mix" || node.group || cycles[index]!.length > 1) continue;
    const reach: number[] = [];
    for (let at = 0; at < node.inputs.length; at += 2) {
      const source = node.inputs[at]!;
      reach.push(Math.max(reach.at(-1) ?? -1, source.group?.index ?? reaches.get(source)?.at(-1) ?? -1));
    }
    reaches.set(node, reach);
  }
  return reaches;
}

/** How many of a mix's terms the stages before a group have summed. */
function termsBefore(reach: readonly number[], group: number): number {
  if (group === 0) return 0;
  const first = reach.findIndex((last) => last >= group);
  return first < 0 ? reach.length : first;
}

/** Cuts one graph in as many ways as are asked for. */
export class StageCutter {
  private readonly analysis: Analysis;
  private readonly results: readonly Signal[];
  private readonly reaches: Map<Signal, number[]>;
  private readonly sleepersByGroup: Sleeper[][] = [];

  /** The last stage must give the `results`. */
  constructor(analysis: Analysis, results: readonly Signal[]) {
    this.analysis = analysis;
    this.results = results;
    this.reaches = findReaches(analysis);
    for (const sleeper of analysis.silence.sleepers) {
      this.sleepersByGroup[sleeper.group.index] ??= [];
      this.sleepersByGroup[sleeper.group.index]!.push(sleeper);
    }
  }

  /**
   * A stage from each of `firstGroups` (0, and rising) to the next. There are none if a stage would have to hand on a part
   * of a mix that it needs whole.
   */
  cut(firstGroups: readonly number[]): Stage[] | undefined {
    const stages: Stage[] = [];
    // Only a later stage can tell which mixes it needs.
    for (let index = firstGroups.length - 1; index >= 0; index--) {
      const stage = this.gather(firstGroups[index]!, firstGroups[index + 1] ?? Infinity, stages[0]?.inputs);
      if (!stage) return undefined;
      stages.unshift(stage);
    }
    return stages;
  }

  private gather(from: number, to: number, outputs: Signal[] | undefined): Stage | undefined {
    const stage: Stage = {
      tasks: new Set(),
      sleepers: new Set(),
      shares: new Map(),
      inputs: [],
      outputs: outputs ?? [],
    };
    const { taskOf } = this.analysis.tasks;
    const pending = outputs ? [] : [...this.results];
    const takeShare = (mix: Signal, end: number): void => {
      const first = termsBefore(this.reaches.get(mix)!, from);
      stage.tasks.add(taskOf[mix.id]!);
      stage.shares.set(mix, { first, end });
      if (first > 0) stage.inputs.push(mix);
      for (let term = first; term < end; term++) pending.push(mix.inputs[2 * term]!);
    };
    // A task wakes and sleeps as in the whole graph only if all that its sleepers watch runs along with it.
    const takeSleepers = ({ group, mask }: Task): void => {
      if (mask === ALWAYS) return;
      for (const sleeper of this.sleepersByGroup[group!.index] ?? []) {
        if (!(sleeper.bit & mask) || stage.sleepers.has(sleeper)) continue;
        stage.sleepers.add(sleeper);
        for (const watched of [...sleeper.members, ...sleeper.values]) if (watched.isAudio) pending.push(watched);
      }
    };

    for (const mix of stage.outputs) takeShare(mix, termsBefore(this.reaches.get(mix)!, to));
    for (let node = pending.pop(); node; node = pending.pop()) {
      const task = taskOf[node.id]!;
      const reach = this.reaches.get(node);
      if (reach && !stage.tasks.has(task)) takeShare(node, reach.length);
      if (reach && stage.shares.get(node)!.end < reach.length) return undefined;
      if (stage.tasks.has(task)) continue;
      stage.tasks.add(task);
      for (let at = 0; at < task.reads.length; at++) pending.push(task.reads[at]!);
      if (task.kind === "tap") pending.push(node.detail!.writer!);
      takeSleepers(task);
    }
    return stage;
  }
}
