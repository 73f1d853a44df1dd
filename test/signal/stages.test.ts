import { expect, it } from "vitest";
import { findCuts } from "../../src/signal/balance.ts";
import { analyseOutputs } from "../../src/signal/compile.ts";
import { compile, Graph, type Operand, Program } from "../../src/signal/index.ts";
import { compileStages, type Stage } from "../../src/signal/stages.ts";
import { echo, inGroups, ramp, saw, smooth } from "./voices.ts";

const BLOCKS = 120;

/** Runs the stages in turn for each block, as threads would side by side. */
function runStages(stages: Stage[]) {
  const programs = stages.map(({ graph }) => new Program(graph));
  return Array.from({ length: BLOCKS }, () => {
    for (const [index, program] of programs.entries()) {
      for (const [at, name] of stages[index].inputs.entries())
        program.input(name).set(programs[index - 1].probeBlock(at, 256));
      program.step(256);
    }
    return [...programs.at(-1).block];
  }).flat();
}

function expectSameWhenCut(graph: Graph, channels: Operand[], firstGroups: number[]) {
  const expected = runStages([{ graph: compile(graph, { channels }), inputs: [] }]);
  const actual = runStages(compileStages(analyseOutputs(graph, { channels }), [], firstGroups));
  expect(actual.findIndex((sample, index) => sample !== expected[index])).toBe(-1);
  expect(expected.some((sample) => sample !== 0)).toBe(true);
}

it.each([[[0, 1]], [[0, 2, 3]], [[0, 1, 2, 3, 4, 5]]])("gives the same bits when cut at %j", (firstGroups) => {
  const graph = new Graph();
  const voices = inGroups(graph, 4, (voice) => saw(graph, 0.013 * (voice + 1)).multiply(ramp(graph, 1e-4)));
  const [wet] = inGroups(graph, 1, () =>
    echo(
      graph.within(undefined, () => graph.mix(voices.slice(1, 3))),
      300,
    ),
  );
  expectSameWhenCut(graph, [graph.mix([...voices, wet.multiply(0.3)]), graph.mix([voices[3], voices[0]])], firstGroups);
});

it("ends a tail when the whole graph does, though a stage hears only half of it", () => {
  const graph = new Graph();
  const [[short, long]] = inGroups(graph, 1, () => {
    const click = ramp(graph, 0.1);
    return [smooth(click, 0.01), smooth(click, 0.001)];
  });
  const [amplified] = inGroups(graph, 1, () => short.multiply(1e10).min(1));
  expectSameWhenCut(graph, [graph.mix([long, amplified])], [0, 1]);
});

const evenly = { awakeShare: () => 1, lastStageExtra: 0 };

it("cuts by the work that groups do, not by their number", () => {
  const graph = new Graph();
  const voices = inGroups(graph, 8, () => smooth(saw(graph, 0.01), 0.1).multiply(ramp(graph, 1e-4)));
  const whole = analyseOutputs(graph, { channels: [graph.mix(voices)] });
  const [one, two] = findCuts(whole, evenly, 2);
  expect(two.firstGroups).toEqual([0, 4]);
  expect(two.cost).toBeLessThan(0.6 * one.cost);
  const skewed = { ...evenly, awakeShare: ({ group }) => (group.index < 2 ? 1 : 0.01) };
  expect(findCuts(whole, skewed, 2)[1].firstGroups).toEqual([0, 1]);
});

it("finds no gain in cutting a loop", () => {
  const graph = new Graph();
  const back = graph.state();
  const voices = inGroups(graph, 4, (voice) => saw(graph, back.output.add(voice)));
  const [one, two] = findCuts(analyseOutputs(graph, { channels: [back.feed(graph.mix(voices))] }), evenly, 2);
  expect(two.cost).toBe(one.cost);
});
