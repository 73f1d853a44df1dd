import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { layOut } from "../../../src/signal/passes/layout.ts";
import { echo, inGroups } from "../voices.ts";
import { analysisFor } from "./support.ts";

it("puts each group's states in its own span, and persistent ones in none", () => {
  const graph = new Graph();
  const voices = inGroups(graph, 2, () => {
    const states = [graph.state(), graph.state({ persistent: true })];
    for (const state of states) state.feed(state.output.add(1));
    return states.map(({ output }) => output);
  });
  const { slots, groups } = layOut(analysisFor(...voices.flat()), 2, 1);
  const groupAt = (address: number) => groups.findIndex(({ start, end }) => address >= start && address < end);
  expect(voices.flat().map(({ id }) => groupAt(slots[id]))).toEqual([0, -1, 1, -1]);
});

it("refuses more memory than a module can have", () => {
  const input = new Graph().input("in");
  const lines = Array.from({ length: 20 }, () => echo(input, 2 ** 24));
  expect(() => layOut(analysisFor(...lines), 0, 1)).toThrow("more than 2 GB");
});
