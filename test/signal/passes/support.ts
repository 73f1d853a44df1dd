import type { Signal } from "../../../src/signal/index.ts";
import { analyse } from "../../../src/signal/passes/analyse.ts";
import { cluster } from "../../../src/signal/passes/cluster.ts";
import { cutAtLongDelays, findComponents } from "../../../src/signal/passes/components.ts";
import { findDemand } from "../../../src/signal/passes/demand.ts";
import { prune } from "../../../src/signal/passes/prune.ts";
import { findSilence } from "../../../src/signal/passes/silence.ts";

export const liveFor = (...outputs: Signal[]) => prune(outputs[0].graph, outputs);

export const analysisFor = (...outputs: Signal[]) => analyse(liveFor(...outputs));

/** The results of the passes up to clustering. */
export function passesFor(...outputs: Signal[]) {
  const live = liveFor(...outputs);
  const cycles = findComponents(live);
  const { sounding, sleepers } = findSilence(live, cycles);
  const running = findDemand(live, cycles, sounding);
  return { sounding, sleepers, running, ...cluster(live, cutAtLongDelays(live, cycles), running) };
}
