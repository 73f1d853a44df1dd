import { expect, it } from "vitest";
import { CHUNK_FRAMES } from "../../src/node/threads/ledger.ts";
import { StageProgram, slotAddress, spareBytes } from "../../src/node/threads/stage-program.ts";
import { analyseOutputs, emit } from "../../src/signal/compile.ts";
import { compile, Graph, type Operand, Program } from "../../src/signal/index.ts";
import { StageCutter } from "../../src/signal/passes/stages.ts";
import { shareStages } from "../../src/signal/shared-stages.ts";
import { echo, inGroups, ramp, saw, smooth } from "./voices.ts";

const CHUNKS = 2;

function cut(graph: Graph, channels: Operand[], firstGroups: number[]) {
  const whole = analyseOutputs(graph, { channels });
  return { whole, stages: new StageCutter(whole.analysis, whole.channels).cut(firstGroups) };
}

/** Runs the stages in turn for each chunk, as threads would side by side. */
function runStages(graph: Graph, channels: Operand[], firstGroups: number[]) {
  const { whole, stages } = cut(graph, channels, firstGroups);
  const shared = shareStages(emit(whole), stages, { probes: 0, spareBytes: (...counts) => spareBytes(...counts, 1) });
  const programs = shared.map((_, index) => new StageProgram(shared, index));
  const last = shared.at(-1);
  return Array.from({ length: CHUNKS }, () => {
    for (const program of programs) {
      program.beginChunk(0);
      for (const frames of [1001, 1, CHUNK_FRAMES - 1002]) program.run(frames);
    }
    return [...new Float32Array(last.memory.buffer, slotAddress(last, 0), CHUNK_FRAMES * channels.length)];
  }).flat();
}

function expectSameWhenCut(graph: Graph, channels: Operand[], firstGroups: number[]) {
  const expected = new Float32Array(CHUNKS * CHUNK_FRAMES * channels.length);
  new Program(compile(graph, { channels })).render(expected);
  const actual = runStages(graph, channels, firstGroups);
  expect(actual.length).toBe(expected.length);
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

it("gives each voice to one stage, and an LFO to every stage that needs it", () => {
  const graph = new Graph();
  const [lfo] = inGroups(graph, 1, () => saw(graph, 1e-4));
  const voices = inGroups(graph, 4, (voice) => saw(graph, lfo.add(voice)));
  const channels = [graph.mix(voices)];
  const groupsOf = ({ tasks }) => [...new Set([...tasks].flatMap(({ nodes }) => nodes[0].group?.index ?? []))].sort();
  expect(cut(graph, channels, [0, 3]).stages.map(groupsOf)).toEqual([
    [0, 1, 2],
    [0, 3, 4],
  ]);
  expectSameWhenCut(graph, channels, [0, 3]);
});

it("refuses a cut at which a stage would need all of a mix that it hands on a part of", () => {
  const graph = new Graph();
  const back = graph.state();
  const [early] = inGroups(graph, 1, () => saw(graph, back.output.multiply(0.01)));
  const bus = back.feed(graph.mix(inGroups(graph, 2, (voice) => saw(graph, 0.01 * (voice + 1)))));
  const channels = [graph.mix([early]), bus];
  expect(cut(graph, channels, [0, 2]).stages).toBeUndefined();
  expectSameWhenCut(graph, channels, [0, 1]);
});
