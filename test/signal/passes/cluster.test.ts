import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { inGroups, ramp, saw, smooth } from "../voices.ts";
import { passesFor } from "./support.ts";

it("fuses the work between loops into one task each", () => {
  const graph = new Graph();
  const before = saw(graph, 0.1).abs().multiply(2).add(1);
  const { tasks } = passesFor(smooth(before, 0.1).negate().sqrt());
  expect(tasks.map(({ kind, nodes, reads }) => [kind, nodes.length, reads.length])).toEqual([
    ["loop", 4, 0],
    ["stream", 3, 1],
    ["loop", 4, 1],
    ["stream", 2, 1],
  ]);
});

it("keeps apart what sleeps at different times", () => {
  const graph = new Graph();
  const [[a, b]] = inGroups(graph, 1, () => [0.1, 0.2].map((step) => saw(graph, step).multiply(ramp(graph, step))));
  const { taskOf } = passesFor(a, b);
  expect([taskOf[a.id].mask, taskOf[b.id].mask]).toEqual([0b1, 0b10]);
});
