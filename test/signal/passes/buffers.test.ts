import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { saw, smooth } from "../voices.ts";
import { analysisFor } from "./support.ts";

it("needs two buffers between the ends of a chain of any length", () => {
  let signal = new Graph().input("in");
  for (let stage = 0; stage < 20; stage++) signal = smooth(signal, 0.5);
  const { buffers } = analysisFor(signal);
  expect(buffers.count).toBe(3);
});

it("never gives an input's or an output's buffer to anything else", () => {
  const graph = new Graph();
  const early = smooth(smooth(saw(graph, 0.1), 0.5), 0.5);
  const input = graph.input("in");
  const late = smooth(smooth(smooth(early, 0.5).add(input), 0.5), 0.5);
  const { bufferOf } = analysisFor(early, late).buffers;
  const holders = (buffer: number) => graph.nodes.filter(({ id }) => bufferOf[id] === buffer);
  expect(holders(bufferOf[input.id])).toEqual([input]);
  expect(holders(bufferOf[early.id]).at(-1)).toBe(early);
});
