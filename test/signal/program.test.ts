import { describe, expect, it } from "vitest";
import { compile, exp2, Graph, log2, type Operand, Program, type Signal, sine } from "../../src/signal/index.ts";
import { echo, inGroups, ramp, saw, smooth } from "./voices.ts";

const start = (graph: Graph, ...channels: Operand[]) => new Program(compile(graph, { channels }));

function take(program: Program, frames: number) {
  const output = new Float32Array(frames * program.channels);
  program.render(output);
  return [...output];
}

describe("math", () => {
  const xs = (low: number, high: number) =>
    Array.from({ length: 256 }, (_, i) => Math.fround(low + ((high - low) * i) / 255));
  const atAudioRate = (build: (x: Signal) => Signal, inputs: number[]) => {
    const graph = new Graph();
    const program = start(graph, build(graph.input("x")));
    program.input("x").set(inputs);
    return take(program, inputs.length);
  };

  it.each([
    ["exp2", exp2, xs(-30, 30), (x: number) => 2 ** x],
    ["log2", log2, xs(1e-9, 900), Math.log2],
    ["sine", sine, xs(-3.011, 3.023), (x: number) => Math.sin(2 * Math.PI * x)],
  ])("%s is within a few steps of float32", (_, build, inputs, exact) => {
    const errors = atAudioRate(build, inputs).map((value, i) => Math.abs(value / exact(inputs[i]) - 1));
    expect(Math.max(...errors)).toBeLessThan(4e-7);
  });

  it("rounds a slow exponential correctly, in every lane", () => {
    const graph = new Graph();
    const x = graph.control("x");
    const last = exp2(graph.bundle([0, 0, 0, x]), 1 / 12, 440).multiply(graph.bundle([0, 0, 0, 1]));
    const program = start(graph, exp2(x, 1 / 12, 440), last.sumLanes());
    for (const semitones of xs(-100, 100)) {
      program.set("x", semitones);
      const expected = Math.fround(440 * 2 ** (semitones / 12));
      expect(take(program, 1)).toEqual([expected, expected]);
    }
  });

  it("looks up a table, and gives its last entry outside it", () => {
    const table = Float32Array.of(5, 6, 7);
    expect(atAudioRate((x) => x.graph.lookup(table, x.toInt()), [0, 1.9, 2, 3, -1])).toEqual([5, 6, 7, 7, 7]);
  });
});

describe("a program", () => {
  it("resets one group and leaves the others and its delay lines", () => {
    const graph = new Graph();
    const [a, b] = inGroups(graph, 2, () => saw(graph, 0.125));
    const program = start(graph, a, b, echo(a, 2, 0));
    take(program, 3);
    program.resetGroup(0);
    expect(take(program, 1)).toEqual([0.125, 0.5, 0.25]);
  });

  it("starts over after a reset, with its controls as they are", () => {
    const graph = new Graph();
    const program = start(graph, echo(saw(graph, graph.control("step")), 300));
    program.set("step", 0.01);
    const first = take(program, 1000);
    program.reset();
    expect(take(program, 1000)).toEqual(first);
    expect(first.at(-1)).toBeGreaterThan(0);
  });

  it("takes back a block", () => {
    const graph = new Graph();
    const [voice] = inGroups(graph, 1, () => echo(echo(ramp(graph, 0.01), 7), 256));
    const expected = take(start(graph, voice), 1000);
    const program = start(graph, voice);
    const before = take(program, 300);
    program.prepareUndo();
    program.step(program.room);
    program.undoStep();
    expect([...before, ...take(program, 700)]).toEqual(expected);
  });

  it("carries named states and lines over to another program, with a ring of another size", () => {
    const build = (longest: number) => {
      const graph = new Graph();
      const [voice] = inGroups(graph, 1, () => {
        const line = graph.delay(400, { shortest: 400, longest, name: "line" });
        line.feed(smooth(graph.signal(1), 0.001, "level"));
        return line.output;
      });
      return start(graph, voice);
    };
    const [whole, first, second] = [build(400), build(400), build(5000)];
    const before = take(first, 8100);
    second.continueFrom(first);
    expect([...before, ...take(second, 900)]).toEqual(take(whole, 9000));
  });

  it("tells where a block stops being finite", () => {
    const graph = new Graph();
    const program = start(graph, 0, graph.signal(1).divide(ramp(graph, 1 / 8)));
    expect([program.step(5), program.step(5)]).toEqual([5, 2]);
  });

  it("lets a decay reach zero without passing through denormal numbers on the grid", () => {
    const graph = new Graph();
    const level = graph.state({ initial: 1 });
    const tail = take(start(graph, level.feed(level.output.multiply(0.99))), 20000);
    expect(tail.at(-1)).toBe(0);
    expect(tail.filter((value) => value > 0 && value < 2 ** -126)).toEqual([]);
  });

  it("can be posted to another thread before it runs", () => {
    const graph = new Graph();
    const compiled = structuredClone(compile(graph, { channels: [saw(graph, 0.25)] }));
    expect(take(new Program(compiled), 4)).toEqual([0.25, 0.5, 0.75, 0]);
  });
});

it.each<[string, (graph: Graph) => unknown]>([
  ["a state was never fed", (graph) => start(graph, graph.state().output)],
  ["a delay was never fed", (graph) => start(graph, graph.delay(300, { shortest: 300, longest: 300 }).output)],
  ["from 0 to 5", (graph) => graph.delay(1, { shortest: 0, longest: 5 })],
  ["an output cannot be a bundle", (graph) => start(graph, graph.bundle([1, 2, 3, 4]))],
  ["different graphs", (graph) => graph.control("a").add(new Graph().control("b"))],
  ["both a control and an input", (graph) => [graph.control("a"), graph.input("a")]],
  ["from 1 to 256 frames, not 257", (graph) => start(graph, 0).step(257)],
  ["there is no group 0", (graph) => start(graph, 0).resetGroup(0)],
])("refuses misuse: %s", (message, misuse) => {
  expect(() => misuse(new Graph())).toThrow(message);
});
