import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { saw, smooth } from "../voices.ts";
import { analysisFor } from "./support.ts";

it("holds a filter back until the filters of a longer voice can share its vector", () => {
  const graph = new Graph();
  const short = smooth(graph.input("in"), 0.1);
  const long = smooth(saw(graph, saw(graph, graph.input("in")).abs()), 0.2);
  const { steps } = analysisFor(short, long);
  expect(steps.map(({ kernel, tasks }) => `${tasks.length} ${kernel.kind}`)).toEqual([
    "1 input",
    "1 loop",
    "1 stream",
    "1 loop",
    "2 loop",
  ]);
});
