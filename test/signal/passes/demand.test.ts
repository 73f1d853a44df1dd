import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { ALWAYS } from "../../../src/signal/passes/silence.ts";
import { echo, inGroups, ramp, saw, smooth } from "../voices.ts";
import { passesFor } from "./support.ts";

it("runs an oscillator only with its envelope, though the tail after them goes on", () => {
  const graph = new Graph();
  const [[wave, voice]] = inGroups(graph, 1, () => {
    const oscillator = saw(graph, 0.1);
    return [oscillator, smooth(oscillator.multiply(ramp(graph, 0.01)), 0.1)];
  });
  const { running } = passesFor(voice);
  expect([running[wave.id], running[voice.id]]).toEqual([0b1, 0b11]);
});

it("never stops what another group reads, or what fills a delay line", () => {
  const graph = new Graph();
  const [[shared, delayed, voice]] = inGroups(graph, 1, () => {
    const [first, second] = [saw(graph, 0.1), saw(graph, 0.2)];
    return [first, second, first.add(echo(second, 300)).multiply(ramp(graph, 0.01))];
  });
  const { running } = passesFor(voice, shared.abs());
  expect([shared, delayed, voice].map(({ id }) => running[id])).toEqual([ALWAYS, ALWAYS, 1]);
});
