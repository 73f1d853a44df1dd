import type { Outputs } from "../../signal/compile.ts";
import type { Graph } from "../../signal/graph.ts";
import type { Signal } from "../../signal/signal.ts";
import { splitScale } from "../../signal/simplify.ts";
import type { Patch } from "../../song/types.ts";
import { STACK_UNDERFLOW, type UnitType } from "../../song/units.ts";
import { isActive, type UnitPlace } from "../../song/wiring.ts";
import { Machine, type Settings } from "./machine.ts";
import { NAMES } from "./names.ts";
import { UnitBuilder, type UnitCode, type Voice } from "./unit-builder.ts";
import { delay } from "./units/delay.ts";
import * as effects from "./units/effects.ts";
import { oscillator } from "./units/oscillator.ts";
import { aux, out, outaux, receive, send, speed, sync, takeBus } from "./units/routing.ts";
import * as sources from "./units/sources.ts";
import * as stack from "./units/stack.ts";

const CODE: Record<UnitType, UnitCode> = {
  ...sources,
  ...effects,
  ...stack,
  ...{ oscillator, delay, out, outaux, aux, in: takeBus, send, receive, speed, sync },
};

/** The unit that a signal was made for. */
export interface Origin {
  voice: number;
  instrument: number;
  unit: number;
}

/** What the probes of a patch's graph are, in this order: syncs, extra ticks if any, and suspects. */
export interface Probes {
  syncs: number;
  hasTicks: boolean;
  /** The instrument that each suspect comes from. The first to turn NaN or infinite gets the blame. */
  suspects: number[];
}

/** Group n of the graph is voice n. */
export interface PatchGraph {
  graph: Graph;
  outputs: Outputs;
  probes: Probes;
  beatTimes: Map<number, number>;
  /** Each state that carries a signal back to an earlier unit, and the sends that feed it, if it is not a bus. */
  closers: Map<Signal, UnitPlace[]>;
}

function voiceOf({ graph, settings }: Machine, number: number, instrument: number): Voice {
  const volume = settings.volumes[instrument] ?? 1;
  const gain = graph.control(NAMES.gain(number), 1);
  return {
    number,
    instrument,
    note: graph.control(NAMES.note(number)),
    held: graph.control(NAMES.held(number)).greaterThan(0),
    level: gain.multiply(settings.frozen ? volume : graph.control(NAMES.volume(instrument), volume)),
  };
}

function buildVoice(machine: Machine, patch: Patch, number: number, instrument: number): void {
  const voice = voiceOf(machine, number, instrument);
  patch[instrument]!.units.forEach((source, unit) => {
    if (!isActive(source)) return;
    machine.graph.origin = { voice: number, instrument, unit } satisfies Origin;
    CODE[source.type as UnitType](new UnitBuilder(machine, voice, source, unit));
  });
  machine.graph.origin = undefined;
  for (const signal of machine.stack.slice(STACK_UNDERFLOW)) machine.handedOn.push({ signal, instrument });
}

/** Signals that leave a voice have a buffer anyway, so watching them costs nothing. */
function findSuspects({ buses, handedOn, extraTicks }: Machine): Map<Signal, number> {
  const suspects = new Map<Signal, number>();
  for (const { signal, instrument } of [...buses.mixed, ...handedOn, ...extraTicks]) {
    const { source, scale } = splitScale(signal);
    if (instrument === undefined || Number.isFinite(source.constant)) continue;
    const suspect = Number.isFinite(scale.constant ?? 1) ? source : signal;
    suspects.set(suspect, Math.min(instrument, suspects.get(suspect) ?? instrument));
  }
  return suspects;
}

/** The whole patch as one graph, in which stack slots, ports and buses have become edges. */
export function buildPatchGraph(patch: Patch, settings: Settings): PatchGraph {
  const machine = new Machine(patch, settings);
  const { graph, syncs, extraTicks, beatTimes } = machine;
  machine.instruments.forEach((instrument, number) => {
    graph.within(graph.group(), () => buildVoice(machine, patch, number, instrument));
  });
  machine.ports.finish();
  const channels = machine.buses.finish();
  const ticks = extraTicks.length > 0 ? [graph.mix(extraTicks.map(({ signal }) => signal))] : [];
  const suspects = findSuspects(machine);
  return {
    graph,
    outputs: { channels, probes: [...syncs, ...ticks, ...suspects.keys()] },
    probes: { syncs: syncs.length, hasTicks: ticks.length > 0, suspects: [...suspects.values()] },
    beatTimes,
    closers: new Map([...machine.ports.closers, ...machine.buses.leftovers.map((bus): [Signal, []] => [bus, []])]),
  };
}
