import { assignBuffers, type Buffers } from "./buffers.ts";
import { cluster, type Tasks } from "./cluster.ts";
import { type Component, cutAtLongDelays, findComponents } from "./components.ts";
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

/** Runs the passes in order. */
export function analyse(live: LiveGraph): Analysis {
  const cycles = findComponents(live);
  const silence = findSilence(live, cycles);
  const running = findDemand(live, cycles, silence.sounding);
  const tasks = cluster(live, cutAtLongDelays(live, cycles), running);
  const { kernels, kernelOf, isExported } = shareKernels(live, tasks);
  const steps = schedule(tasks, kernelOf);
  return { live, cycles, silence, tasks, kernels, steps, buffers: assignBuffers(live, steps, isExported) };
}
