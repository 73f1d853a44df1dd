import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { inGroups, ramp, saw } from "../voices.ts";
import { analysisFor } from "./support.ts";

it("gives tasks of one shape one kernel, with lanes for them and only their differences as operands", () => {
  const graph = new Graph();
  const { kernels } = analysisFor(...inGroups(graph, 6, (voice) => ramp(graph, 1 / (voice + 2))));
  expect(kernels.map(({ tasks, lanes }) => [tasks.length, lanes])).toEqual([[6, 8]]);
  expect(kernels[0].uniforms.map(({ isShared }) => isShared)).toEqual([false, true]);
});

it("leaves the lanes to a bundle", () => {
  const graph = new Graph();
  const chorus = () => saw(graph, graph.bundle([0.1, 0.2, 0.3, 0.4])).sumLanes();
  const { kernels } = analysisFor(...inGroups(graph, 3, chorus));
  expect(kernels.map(({ tasks, lanes }) => [tasks.length, lanes])).toEqual([[3, 1]]);
});
