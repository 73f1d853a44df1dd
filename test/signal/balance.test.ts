import { expect, it } from "vitest";
import { Balancer } from "../../src/signal/balance.ts";
import { analyseOutputs } from "../../src/signal/compile.ts";
import { Graph, type Signal } from "../../src/signal/index.ts";
import { inGroups, ramp, saw, smooth } from "./voices.ts";

function balancerOf(output: Signal, awakeShare = (_sleeper) => 1) {
  const { analysis, channels } = analyseOutputs(output.graph, { channels: [output] });
  return new Balancer(analysis, channels, { awakeShare, readerCost: 0 });
}

function choir(voices: number) {
  const graph = new Graph();
  return graph.mix(inGroups(graph, voices, () => smooth(saw(graph, 0.01), 0.1).multiply(ramp(graph, 1e-4))));
}

it("cuts by the work that groups do, not by their number", () => {
  expect(balancerOf(choir(8)).evenCut(2)).toEqual([0, 4]);
  expect(balancerOf(choir(8), ({ group }) => (group.index < 2 ? 1 : 0.01)).evenCut(2)).toEqual([0, 1]);
});

it("promises nearly half the time on two threads for many voices", () => {
  const balancer = balancerOf(choir(120));
  expect(balancer.plan(2).cost / balancer.total).toBeLessThan(0.6);
});

it("finds no gain in cutting a loop", () => {
  const graph = new Graph();
  const back = graph.state();
  const voices = inGroups(graph, 120, (voice) => saw(graph, back.output.add(voice)));
  expect(balancerOf(back.feed(graph.mix(voices))).plan(2)).toBeUndefined();
});
