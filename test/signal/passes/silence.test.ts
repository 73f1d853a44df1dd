import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { ALWAYS } from "../../../src/signal/passes/silence.ts";
import { echo, inGroups, ramp, saw, smooth } from "../voices.ts";
import { passesFor } from "./support.ts";

it("follows a promise through products, and not through an offset or into another group", () => {
  const graph = new Graph();
  const [[voice, offset]] = inGroups(graph, 1, () => {
    const product = saw(graph, 0.1).multiply(ramp(graph, 0.01)).min(1);
    return [product, product.add(0.5)];
  });
  const [elsewhere] = inGroups(graph, 1, () => voice.abs());
  const { sounding } = passesFor(offset, elsewhere);
  expect([voice, offset, elsewhere].map(({ id }) => sounding[id])).toEqual([1, ALWAYS, ALWAYS]);
});

it("gives the lines of a reverb one tail, and a filter after them the next", () => {
  const graph = new Graph();
  const [voice] = inGroups(graph, 1, () => {
    const dry = ramp(graph, 0.01);
    return smooth(echo(dry, 300).add(echo(dry, 50)), 0.1);
  });
  const { sleepers, sounding } = passesFor(voice);
  expect(sleepers.map(({ kind, inputs, rings }) => [kind, inputs, rings.length])).toEqual([
    ["rest", 0, 0],
    ["tail", 0b1, 2],
    ["tail", 0b11, 0],
  ]);
  expect(sounding[voice.id]).toBe(0b111);
});

it("stays awake once a group has used up its bits", () => {
  const graph = new Graph();
  const [ramps] = inGroups(graph, 1, () => Array.from({ length: 33 }, () => ramp(graph, 0.01)));
  const { sounding } = passesFor(...ramps);
  expect(ramps.filter(({ id }) => sounding[id] === ALWAYS)).toHaveLength(2);
});
