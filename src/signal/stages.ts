import { type Analysed, type CompiledGraph, emit, encode } from "./compile.ts";
import type { Graph } from "./graph.ts";
import { analyse } from "./passes/analyse.ts";
import { type LiveGraph, prune } from "./passes/prune.ts";
import { ALWAYS, type Silence } from "./passes/silence.ts";
import { Signal } from "./signal.ts";

/**
 * A graph can be cut into stages for threads to run as a pipeline. A stage has a range of groups, and hands on each mix
 * as far as it has summed it; the next goes on adding. The order of the additions stays, and so does every bit of the
 * result. Whatever else a stage needs from another, such as an LFO, it works out again.
 */
export interface Stage {
  graph: CompiledGraph;
  /** The names of its inputs. The first probes of the stage before give them, in this order. */
  inputs: string[];
}

/** A mix that can be cut: its inputs as they were, and for each term the last group that it or an earlier one is from. */
interface CuttableMix {
  inputs: Signal[];
  reach: number[];
}

export type CuttableMixes = Map<Signal, CuttableMix>;

export function findCuttableMixes({ analysis }: Analysed): CuttableMixes {
  const mixes: CuttableMixes = new Map();
  for (const [node, other] of analysis.cycles) {
    if (other || node!.operation !== "mix" || node!.group) continue;
    const reach: number[] = [];
    for (let at = 0; at < node!.inputs.length; at += 2) {
      const source = node!.inputs[at]!;
      reach.push(Math.max(reach.at(-1) ?? -1, source.group?.index ?? mixes.get(source)?.reach.at(-1) ?? -1));
    }
    mixes.set(node!, { inputs: [...node!.inputs], reach });
  }
  return mixes;
}

/** How many of a mix's terms the stages before a group have summed. */
function termsBefore({ reach }: CuttableMix, group: number): number {
  if (group === 0) return 0;
  const first = reach.findIndex((last) => last >= group);
  return first < 0 ? reach.length : first;
}

/** The inputs of a mix that the stage from one group to another adds, and whether earlier stages have begun the sum. */
export function shareOfMix(mix: CuttableMix, from: number, to: number): { terms: Signal[]; isBegun: boolean } {
  const first = termsBefore(mix, from);
  return { terms: mix.inputs.slice(2 * first, 2 * termsBefore(mix, to)), isBegun: first > 0 };
}

/** Keeps all that a sleeper watches along with any signal that hangs on it, or a tail could end earlier than in the whole. */
function pruneAlike(graph: Graph, outputs: Signal[], whole: Silence): { live: LiveGraph; silence: Silence } {
  const sounding = new Int32Array(graph.nodes.length).fill(ALWAYS);
  sounding.set(whole.sounding);
  for (let kept: Signal[] = []; ; ) {
    const live = prune(graph, outputs, kept);
    const bits = new Int32Array(graph.groups.length);
    for (const { id, group } of live.audio) if (sounding[id] !== ALWAYS) bits[group!.index]! |= sounding[id]!;
    const sleepers = whole.sleepers.filter(({ group, bit }) => bits[group.index]! & bit);
    kept = sleepers.flatMap((sleeper) => sleeper.members);
    if (kept.every((node) => live.readers[node.id])) return { live, silence: { sounding, sleepers } };
  }
}

function setInputs(mix: Signal, inputs: readonly Signal[]): void {
  mix.inputs.length = 0;
  for (const input of inputs) mix.inputs.push(input);
}

/**
 * Compiles a stage from each of `firstGroups` (0, and rising) to the next. The last stage has the whole graph's channels,
 * and the given probes.
 */
export function compileStages(whole: Analysed, probes: Signal[], firstGroups: readonly number[]): Stage[] {
  const { graph } = whole;
  const mixes = findCuttableMixes(whole);
  const nameOf = (mix: Signal): string => `mix ${mix.id}`;
  const termsOf = (mix: Signal, from: number, to: number): Signal[] => {
    const { terms, isBegun } = shareOfMix(mixes.get(mix)!, from, to);
    return isBegun ? [graph.input(nameOf(mix)), graph.signal(1), ...terms] : terms;
  };

  const stages: Stage[] = [];
  let handedOn: Signal[] = [];
  // Only a later stage can tell which mixes it needs.
  for (let index = firstGroups.length - 1; index >= 0; index--) {
    const [from, to] = [firstGroups[index]!, firstGroups[index + 1]];
    for (const mix of mixes.keys()) setInputs(mix, termsOf(mix, from, Infinity));
    const channels = to === undefined ? whole.channels : [];
    const read = to === undefined ? probes : handedOn.map((mix) => new Signal(graph, "mix", termsOf(mix, from, to), 0));
    const { live, silence } = pruneAlike(graph, [...channels, ...read], whole.analysis.silence);
    const compiled = encode(emit({ graph, channels, probes: read, analysis: analyse(live, silence) }));
    handedOn = [...mixes.keys()].filter((mix) => compiled.directory.inputs.has(nameOf(mix)));
    stages.unshift({ graph: compiled, inputs: handedOn.map(nameOf) });
  }
  for (const [mix, { inputs }] of mixes) setInputs(mix, inputs);
  return stages;
}
