import { AUDIO, hasMemory, type Signal } from "../signal.ts";
import type { Component } from "./components.ts";
import type { LiveGraph } from "./prune.ts";
import { ALWAYS, groupOf } from "./silence.ts";

/** A state that a reset will overwrite may stand still while nobody listens. Other memory may not. */
const outlivesReset = (node: Signal): boolean =>
  hasMemory(node) && (node.operation !== "state" || node.detail!.persistent === true);

/**
 * Works out, from the outputs backwards, when each node must run: by id, the `awake` bits of which one must be set. An
 * oscillator runs only while the envelope that it is multiplied by is awake. Whenever a node runs, each of its inputs
 * either runs or is silent.
 */
export function findDemand(live: LiveGraph, components: readonly Component[], sounding: Int32Array): Int32Array {
  const running = new Int32Array(live.size);

  const demandFor = (node: Signal): number => {
    if (live.outputs.has(node)) return ALWAYS;
    const readers = live.readers[node.id]!;
    let mask = 0;
    for (let index = 0; index < readers.length; index++) {
      const reader = readers[index]!;
      mask |= reader.group === node.group ? running[reader.id]! : ALWAYS;
    }
    return mask;
  };
  const wakesNothing = (node: Signal): boolean =>
    node.inputs.every((input) => input.rate !== AUDIO || sounding[input.id] !== ALWAYS);

  const maskOf = (component: Component): number => {
    if (!groupOf(component)) return ALWAYS;
    const first = component[0]!;
    const isPlain = component.length === 1 && !hasMemory(first) && first.operation !== "store";
    if (isPlain && sounding[first.id] !== ALWAYS) {
      // Running along with its readers spares it a kernel and a buffer of its own.
      const demand = demandFor(first);
      if (demand !== ALWAYS && wakesNothing(first)) return demand;
    }
    let mask = 0;
    for (let index = 0; index < component.length; index++) {
      const node = component[index]!;
      if (sounding[node.id] !== ALWAYS) mask |= sounding[node.id]!;
      else mask |= outlivesReset(node) || node.operation === "store" ? ALWAYS : demandFor(node);
    }
    return mask;
  };

  for (let index = components.length - 1; index >= 0; index--) {
    const component = components[index]!;
    const mask = maskOf(component);
    for (let member = 0; member < component.length; member++) running[component[member]!.id] = mask;
  }
  return running;
}
