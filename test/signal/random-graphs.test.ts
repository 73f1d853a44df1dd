import { expect, it } from "vitest";
import { assemble } from "../../src/signal/compile.ts";
import { clamp, compile, type Feedback, Graph, Program, type Signal } from "../../src/signal/index.ts";
import { Random } from "../support/random-patch.ts";
import { maxDifference } from "../support/songs.ts";
import { Interpreter } from "./interpret.ts";
import { echo, inGroups, ramp, saw, smooth } from "./voices.ts";

const FRAMES = 3000;

/** Voices of one seed have one shape, so that they share kernels, but operands of their own. */
function randomVoice(graph: Graph, seed: number, voice: number, outside: Signal) {
  const { int, pick, chance } = new Random(seed);
  const slow = () =>
    chance(0.5) ? graph.signal(0.1 + int(0, 80) / 100 - voice / 200) : graph.control(`c${int(0, 2)}`, 0.5);
  const signals = [saw(graph, 0.01 + voice / 300), ramp(graph, 1 / (int(100, 900) + voice))];
  const any = () => (chance(0.6) ? signals.at(-1) : chance(0.9) ? pick(signals) : outside);
  const open: Feedback[] = [];
  const later = (feedback: Feedback) => open[open.push(feedback) - 1].output;
  const makers = [
    () => any().add(any()).multiply(0.5),
    () => any().multiply(any()),
    () => any().multiply(signals[1]),
    () => any().divide(any().abs().add(1)),
    () => any().subtract(slow()).min(slow()),
    () => smooth(any(), slow()),
    () => smooth(any(), any().abs().min(1)),
    () => echo(any(), pick([1, 3, 255, 256, 257, 700]), 0.3),
    () => saw(graph, graph.bundle([0.01, 0.02, slow(), any().multiply(0.1)])).sumLanes(),
    () => graph.mix([any().multiply(slow()), any(), slow()]),
    () => later(graph.state({ persistent: chance(0.3) })),
    () => later(graph.delay(any().multiply(300), { shortest: 1, longest: 280 })),
  ];
  for (let count = int(2, 14); count > 0; count--) signals.push(clamp(pick(makers)(), -1, 1));
  for (const feedback of open) feedback.feed(any().multiply(0.3));
  return signals.at(-1).multiply(chance(0.7) ? signals[1] : 1);
}

function randomCase(seed: number) {
  const random = new Random(seed);
  const graph = new Graph();
  let outside = saw(graph, 0.001);
  const voices = [0, 1].flatMap((instrument) => {
    const outputs = inGroups(graph, random.pick([1, 2, 5, 13]), (voice) =>
      randomVoice(graph, 2 * seed + instrument, voice, outside),
    );
    outside = outputs[0];
    return outputs;
  });
  const channels = [graph.mix(voices), voices[0], voices.at(-1)].slice(0, random.int(1, 3));
  const events = Array.from({ length: 12 }, () => ({
    frame: random.int(0, FRAMES),
    group: random.int(0, voices.length - 1),
    control: `c${random.int(0, 2)}`,
    value: 0.1 + 0.8 * random.next(),
  })).sort((a, b) => a.frame - b.frame);
  return { graph, channels, events, frames: FRAMES, compiled: compile(graph, { channels }) };
}

function play({ compiled, events, frames }: ReturnType<typeof randomCase>, nextSize: () => number) {
  const program = new Program(compiled);
  const output = new Float32Array(frames * program.channels);
  let frame = 0;
  for (const event of [...events, { frame: frames, group: 0, control: "", value: 0 }]) {
    for (let size: number; frame < event.frame; frame += size) {
      size = Math.min(nextSize(), event.frame - frame);
      program.render(output, frame, size);
    }
    program.resetGroup(event.group);
    program.set(event.control, event.value);
  }
  return output;
}

function interpret({ graph, channels, events, frames }: ReturnType<typeof randomCase>) {
  const interpreter = new Interpreter(graph);
  return Array.from({ length: frames }, (_, frame) => {
    for (const event of events.filter((each) => each.frame === frame)) {
      interpreter.resetGroup(event.group);
      interpreter.controls.set(event.control, event.value);
    }
    return interpreter.next(channels);
  }).flat();
}

const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed + 1);

it.each(seeds(Number(process.env.GRAPHS ?? 16)))("compiles random graph %i to what it means", (seed) => {
  const sample = randomCase(seed);
  // Only tails that fall asleep under 1e-6 differ.
  expect(
    maxDifference(
      play(sample, () => FRAMES),
      interpret(sample),
    ),
  ).toBeLessThan(2e-5);
});

it("compiles a loop, and a chain, too long for one function", () => {
  const graph = new Graph();
  const back = graph.state();
  const voices = inGroups(graph, 170, (voice) => {
    const chorus = saw(graph, graph.bundle([0.01, 0.02, 0.03, back.output.multiply(voice / 999)])).sumLanes();
    return echo(smooth(chorus.multiply(ramp(graph, 1 / 2000)), 0.3), 1 + voice);
  });
  let chain = back.feed(graph.mix(voices).multiply(0.001));
  for (let link = 0; link < 1100; link++) chain = chain.multiply(0.999).add(voices[link % 120].multiply(1e-4));
  const channels = [chain, voices[7]];
  const events = [{ frame: 333, group: 7, control: "", value: 0 }];
  const sample = { graph, channels, events, frames: 500, compiled: compile(graph, { channels }) };
  const kinds = assemble(graph, { channels }).analysis.tasks.tasks.map(({ kind }) => kind);
  expect(kinds).toEqual(expect.arrayContaining(["longLoop", "stream"]));
  expect(
    maxDifference(
      play(sample, () => 100),
      interpret(sample),
    ),
  ).toBe(0);
});

it("gives the same samples for any block sizes", () => {
  for (const seed of seeds(100)) {
    const sample = randomCase(seed);
    const { int, pick } = new Random(seed);
    const inPieces = play(sample, () => pick([1, int(2, 9), int(10, 600)]));
    expect(
      maxDifference(
        inPieces,
        play(sample, () => FRAMES),
      ),
      `seed ${seed}`,
    ).toBe(0);
  }
});
