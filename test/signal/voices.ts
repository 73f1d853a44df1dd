import { fraction, type Graph, type Operand, type Signal } from "../../src/signal/index.ts";

/** Falls from 1 to 0 after each reset of its group, and promises its silence. */
export function ramp(graph: Graph, step: Operand) {
  const level = graph.state({ initial: 1 });
  const next = level.feed(level.output.subtract(step).max(0));
  graph.silentWhileZero(next, [level.output]);
  return next;
}

export function saw(graph: Graph, step: Operand) {
  const phase = graph.state({ bundle: typeof step !== "number" && step.isBundle });
  return phase.feed(fraction(phase.output.add(step)));
}

export function smooth(input: Signal, coefficient: Operand, name?: string) {
  const level = input.graph.state({ name });
  return level.feed(input.subtract(level.output).multiply(coefficient).add(level.output));
}

export function echo(input: Signal, frames: number, feedback: Operand = 0.5, name?: string) {
  const line = input.graph.delay(frames, { shortest: frames, longest: frames, name });
  line.feed(line.output.multiply(feedback).add(input));
  return line.output;
}

/** Builds the same thing in several groups. */
export const inGroups = <T>(graph: Graph, count: number, build: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => graph.within(graph.group(), () => build(index)));
