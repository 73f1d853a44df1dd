import { expect, it } from "vitest";
import { Graph } from "../../../src/signal/index.ts";
import { echo, saw } from "../voices.ts";
import { liveFor } from "./support.ts";

it("keeps what feeds a delay, and drops what nothing hears", () => {
  const graph = new Graph();
  const [heard, unheard] = [saw(graph, 0.1), saw(graph, 0.2)];
  const { audio } = liveFor(echo(heard, 1000).add(unheard.multiply(0)));
  expect([audio.includes(heard), audio.includes(unheard)]).toEqual([true, false]);
});

it("finds constants folded, slow signals apart, and a repeated expression made once", () => {
  const graph = new Graph();
  const gain = () => graph.signal(2).multiply(3).multiply(graph.control("gain"));
  const input = graph.input("in");
  const { audio, slow } = liveFor(input.multiply(gain()).add(input.multiply(gain())));
  expect(audio.map((node) => node.operation)).toEqual(["input", "multiply", "add"]);
  expect(slow.map((node) => node.constant ?? node.operation)).toEqual([6, "control", "multiply"]);
});
