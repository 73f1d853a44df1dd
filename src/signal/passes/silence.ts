import type { Group } from "../graph.ts";
import { OPERATIONS } from "../operations.ts";
import { AUDIO, hasMemory, type Signal } from "../signal.ts";
import type { Component } from "./components.ts";
import type { LiveGraph } from "./prune.ts";

/** A mask that matches every group's word of `awake` bits, whose top bit is always set. */
export const ALWAYS = -1;
const SLEEPERS_PER_GROUP = 31;

/** One bit of a group's `awake` word, and what clears it. */
export interface Sleeper {
  group: Group;
  bit: number;
  /** A `rest` sleeps while its values are exactly 0. A `tail` sleeps once its inputs do and it has died away. */
  kind: "rest" | "tail";
  inputs: number;
  /** States and slow signals. */
  values: Signal[];
  /** The addresses of delay lines. */
  rings: Signal[];
  /** All the nodes that it watches. */
  members: Signal[];
}

export interface Silence {
  /** By node id: the node is 0 while none of these bits of its group is awake. */
  sounding: Int32Array;
  /** Each comes after those that its inputs name. */
  sleepers: Sleeper[];
}

function countBits(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

const fedTo = (node: Signal): Signal => (node.operation === "tap" ? node.detail!.writer! : node.inputs.at(-1)!);

/** The group of a component, if it lies within one. */
export function groupOf(component: Component): Group | undefined {
  const { group } = component[0]!;
  for (let index = 1; index < component.length; index++) if (component[index]!.group !== group) return undefined;
  return group;
}

/**
 * Works out when each signal is provably silent, from the promises of `silentWhileZero` forwards.
 *
 * What comes from another group is never taken to be silent. So a group only falls asleep, bit by bit, until a control
 * or a reset wakes it, and a state that nobody hears meanwhile can be left standing.
 */
class SilenceFinder implements Silence {
  readonly sounding: Int32Array;
  readonly sleepers: Sleeper[] = [];
  private readonly sleepersByGroup: Sleeper[][] = [];
  /** Nodes whose mask is promised rather than derived. */
  private readonly promised = new Set<Signal>();

  constructor(live: LiveGraph) {
    this.sounding = new Int32Array(live.size).fill(ALWAYS);
  }

  visit(component: Component): void {
    const group = groupOf(component);
    if (!group) return;
    const first = component[0]!;
    if (component.length === 1 && !first.detail && !hasMemory(first)) {
      this.sounding[first.id] = this.derive(first);
      return;
    }
    for (let index = 0; index < component.length; index++) this.takePromise(component[index]!, group);
    this.findTail(component, group);
  }

  private takePromise(node: Signal, group: Group): void {
    const values = node.detail?.silentWhileZero;
    const sleeper = values && this.addSleeper(group, "rest", 0);
    if (!sleeper) return;
    sleeper.values.push(...values);
    sleeper.members.push(node);
    for (const covered of [node, ...values.filter((value) => value.isAudio && value.group === group)]) {
      this.sounding[covered.id] = sleeper.bit;
      this.promised.add(covered);
    }
  }

  /** Assumes that all memory is empty, and drops that for whatever would then be fed a sound, until the rest holds. */
  private findTail(component: Component, group: Group): void {
    const { sounding } = this;
    const derived = component.filter((node) => !this.promised.has(node));
    const stateless = derived.filter((node) => !hasMemory(node));
    let tail = derived.filter((node) => hasMemory(node) && node.value === 0 && !node.isBundle);
    for (let count = -1; count !== tail.length; ) {
      count = tail.length;
      for (let at = 0; at < derived.length; at++) sounding[derived[at]!.id] = ALWAYS;
      for (let at = 0; at < tail.length; at++) sounding[tail[at]!.id] = 0;
      for (let at = 0; at < stateless.length; at++) sounding[stateless[at]!.id] = this.derive(stateless[at]!);
      tail = tail.filter((node) => this.maskOf(fedTo(node), node) !== ALWAYS);
    }
    if (tail.length === 0) return;

    const silenced = derived.filter((node) => sounding[node.id] !== ALWAYS);
    let inputs = 0;
    for (const node of silenced) inputs |= hasMemory(node) ? this.maskOf(fedTo(node), node) : sounding[node.id]!;
    // The lines of a reverb and the channels of a filter share one bit.
    const twin = this.sleepersByGroup[group.index]?.find((other) => other.kind === "tail" && other.inputs === inputs);
    const sleeper = twin ?? this.addSleeper(group, "tail", inputs);
    for (const node of silenced) sounding[node.id] = sleeper ? inputs | sleeper.bit : ALWAYS;
    for (const node of tail) {
      sleeper?.members.push(node);
      if (node.operation === "state") sleeper?.values.push(node);
      else sleeper?.rings.push(node.inputs[0]!);
    }
  }

  private addSleeper(group: Group, kind: Sleeper["kind"], inputs: number): Sleeper | undefined {
    this.sleepersByGroup[group.index] ??= [];
    const siblings = this.sleepersByGroup[group.index]!;
    if (siblings.length === SLEEPERS_PER_GROUP) return undefined;
    const sleeper: Sleeper = { group, bit: 1 << siblings.length, kind, inputs, values: [], rings: [], members: [] };
    siblings.push(sleeper);
    this.sleepers.push(sleeper);
    return sleeper;
  }

  private maskOf(input: Signal, reader: Signal): number {
    if (input.rate === AUDIO) return input.group === reader.group ? this.sounding[input.id]! : ALWAYS;
    const value = input.constant ?? Number.NaN;
    const keepsZero = reader.operation === "min" ? value >= 0 : reader.operation === "max" ? value <= 0 : value === 0;
    return keepsZero ? 0 : ALWAYS;
  }

  private derive(node: Signal): number {
    const { inputs } = node;
    if (node.operation === "store") return this.maskOf(inputs[2]!, node);
    switch (OPERATIONS[node.operation].silence) {
      case "first":
        return this.maskOf(inputs[0]!, node);
      case "choices":
        return this.maskOf(inputs[0]!, node) | this.maskOf(inputs[1]!, node);
      case "any": {
        // A mask cannot say "both", so follow the factor that hangs on less.
        const a = this.maskOf(inputs[0]!, node);
        const b = this.maskOf(inputs[1]!, node);
        return countBits(a) <= countBits(b) ? a : b;
      }
      case "all": {
        let mask = 0;
        const step = node.operation === "mix" ? 2 : 1;
        for (let index = 0; index < inputs.length; index += step) mask |= this.maskOf(inputs[index]!, node);
        return mask;
      }
      default:
        return ALWAYS;
    }
  }
}

/** `components` are those through long delays. */
export function findSilence(live: LiveGraph, components: readonly Component[]): Silence {
  const finder = new SilenceFinder(live);
  for (let index = 0; index < components.length; index++) finder.visit(components[index]!);
  return finder;
}
