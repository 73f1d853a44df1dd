import type { Graph } from "../graph.ts";
import type { Signal } from "../signal.ts";
import { assignBuffers, type Buffers } from "./buffers.ts";
import { cluster } from "./cluster.ts";
import { findComponents } from "./components.ts";
import { findDemand } from "./demand.ts";
import { type LiveGraph, prune } from "./prune.ts";
import { type Step, schedule } from "./schedule.ts";
import { type Kernel, shareKernels } from "./share.ts";
import { findSilence, type Sleeper } from "./silence.ts";

/** All that is decided about a graph before it is given addresses and code. */
export interface Analysis {
  live: LiveGraph;
  sleepers: Sleeper[];
  kernels: Kernel[];
  steps: Step[];
  buffers: Buffers;
}

/** Runs the passes in order. `outputs` are audio signals. */
export function analyse(graph: Graph, outputs: readonly Signal[]): Analysis {
  const live = prune(graph, outputs);
  const cycles = findComponents(live, true);
  const { sounding, sleepers } = findSilence(live, cycles);
  const running = findDemand(live, cycles, sounding);
  const hasLongDelays = live.audio.some((node) => node.operation === "tap");
  const tasks = cluster(live, hasLongDelays ? findComponents(live, false) : cycles, running);
  const { kernels, kernelOf, isExported } = shareKernels(live, tasks);
  const steps = schedule(tasks, kernelOf);
  return { live, sleepers, kernels, steps, buffers: assignBuffers(live, steps, isExported) };
}
