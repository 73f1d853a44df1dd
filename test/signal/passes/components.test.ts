import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { cutAtLongDelays, findComponents } from "../../../src/signal/passes/components.ts";
import { echo } from "../voices.ts";
import { liveFor } from "./support.ts";

const sizes = (components: unknown[][]) => components.map((nodes) => nodes.length).filter((size) => size > 1);

it("finds no cycle in a state that is fed from elsewhere, however late", () => {
  const graph = new Graph();
  const late = graph.state();
  const output = late.output.abs();
  const source = late.feed(graph.input("in").negate());
  const components = findComponents(liveFor(output));
  expect(components.flat().slice(1)).toEqual([source, late.output, output]);
  expect(sizes(components)).toEqual([]);
});

it("cuts the cycle of a long delay, but not of a short one", () => {
  const cycles = (frames: number) => {
    const live = liveFor(echo(new Graph().input("in"), frames));
    const whole = findComponents(live);
    return [sizes(whole), sizes(cutAtLongDelays(live, whole))];
  };
  expect(cycles(256)).toEqual([[4], []]);
  expect(cycles(255)).toEqual([[3], [3]]);
});

it("keeps a bundle with its sum", () => {
  const graph = new Graph();
  const sum = graph
    .input("in")
    .multiply(graph.bundle([1, 2, 3, 4]))
    .abs()
    .sumLanes();
  expect(sizes(findComponents(liveFor(sum)))).toEqual([3]);
});

it("walks a chain far longer than the call stack", () => {
  let signal = new Graph().input("in");
  for (let link = 0; link < 20_000; link++) signal = signal.add(1);
  expect(findComponents(liveFor(signal)).length).toBe(20_001);
});
