import { assignBuffers, type Buffers } from "./buffers.ts";
import { cluster, type Tasks } from "./cluster.ts";
import { type Component, findComponents } from "./components.ts";
import { findDemand } from "./demand.ts";
import type { LiveGraph } from "./prune.ts";
import { type Step, schedule } from "./schedule.ts";
import { type Kernel, shareKernels } from "./share.ts";
import { findSilence, type Silence } from "./silence.ts";

/** All that is decided about a graph before it is given addresses and code. */
export interface Analysis {
  live: LiveGraph;
  /** The components through long delays. */
  cycles: Component[];
  silence: Silence;
  tasks: Tasks;
  kernels: Kernel[];
  steps: Step[];
  buffers: Buffers;
}

/** Runs the passes in order. A part of a larger graph is given that graph's `silence`, so that it sleeps alike. */
export function analyse(live: LiveGraph, given?: Silence): Analysis {
  const cycles = findComponents(live, true);
  const silence = given ?? findSilence(live, cycles);
  const running = findDemand(live, cycles, silence.sounding);
  const hasLongDelays = live.audio.some((node) => node.operation === "tap");
  const tasks = cluster(live, hasLongDelays ? findComponents(live, false) : cycles, running);
  const { kernels, kernelOf, isExported } = shareKernels(live, tasks);
  const steps = schedule(tasks, kernelOf);
  return { live, cycles, silence, tasks, kernels, steps, buffers: assignBuffers(live, steps, isExported) };
}
