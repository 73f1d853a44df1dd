import type { Feedback, Graph } from "../../signal/graph.ts";
import type { Signal } from "../../signal/signal.ts";
import type { Patch, Unit } from "../../song/types.ts";
import { isStereo, parameterOf } from "../../song/units.ts";
import { isActive } from "../../song/wiring.ts";

export const MAIN_BUS = 0;
export const AUX_BUS = 2;
export const BUS_COUNT = 8;

/** A signal and the instrument that answers for it if it is NaN or infinite. */
export interface Contribution {
  signal: Signal;
  instrument?: number;
}

/** The first bus of each pair or single that a unit adds to. */
function busesFedBy(unit: Unit): number[] {
  if (unit.type === "aux") return [parameterOf(unit, "channel")];
  return unit.type === "outaux" ? [AUX_BUS] : [];
}

/** The buses that are fed after their last `in`, and so hold something when the next frame begins. */
function busesWithLeftovers(patch: Patch): number[] {
  const holds = new Map<number, boolean>();
  for (const unit of patch.flatMap((instrument) => instrument.units).filter(isActive)) {
    for (let channel = 0; channel < (isStereo(unit) ? 2 : 1); channel++) {
      if (unit.type === "in") holds.set(parameterOf(unit, "channel") + channel, false);
      for (const bus of busesFedBy(unit)) if (holds.has(bus + channel)) holds.set(bus + channel, true);
    }
  }
  return [...holds.keys()].filter((bus) => bus >= AUX_BUS && holds.get(bus));
}

/** Collects what each bus is given, and mixes it where it is taken. */
export class Buses {
  /** All that has reached a mix. */
  readonly mixed: Contribution[] = [];
  readonly #graph: Graph;
  readonly #held: Contribution[][] = Array.from({ length: BUS_COUNT }, () => []);
  readonly #leftovers = new Map<number, Feedback>();

  constructor(graph: Graph, patch: Patch) {
    this.#graph = graph;
    for (const bus of busesWithLeftovers(patch)) {
      const memory = graph.state({ name: `bus ${bus}` });
      this.#leftovers.set(bus, memory);
      this.add(bus, { signal: memory.output });
    }
  }

  /** The states that carry a bus over to the next frame. */
  get leftovers(): Signal[] {
    return [...this.#leftovers.values()].map(({ output }) => output);
  }

  add(bus: number, contribution: Contribution): void {
    this.#held[bus]!.push(contribution);
  }

  take(bus: number): Signal {
    const contributions = this.#held[bus]!.splice(0);
    this.mixed.push(...contributions);
    return this.#graph.within(undefined, () => this.#graph.mix(contributions.map(({ signal }) => signal)));
  }

  /** Ends the frame, and returns left and right. */
  finish(): Signal[] {
    for (const [bus, memory] of this.#leftovers) memory.feed(this.take(bus));
    return [this.take(MAIN_BUS), this.take(MAIN_BUS + 1)];
  }
}
