import type { Task } from "../../signal/passes/cluster.ts";
import type { Signal } from "../../signal/signal.ts";
import type { Patch } from "../../song/types.ts";
import type { UnitPlace } from "../../song/wiring.ts";
import type { Origin } from "./patch-graph.ts";

/** Units that run sample by sample for a reason that a musician can change. Times are in milliseconds. */
export interface ForcedLoop {
  units: UnitPlace[];
  /** The sends in it. With none, its delay's time is short or modulated, or a bus carries the signal back. */
  sends: UnitPlace[];
  time: number;
}

export interface SongProfile {
  /** `undefined` is what belongs to no unit: the buses and the noise generator. */
  byInstrument: Map<number | undefined, number>;
  byUnitType: Map<string | undefined, number>;
  loops: ForcedLoop[];
}

const originOf = (node: Signal): Origin | undefined => (node.operation === "mix" ? undefined : (node.origin as Origin));

function addTo<Key>(times: Map<Key, number>, key: Key, time: number): void {
  times.set(key, (times.get(key) ?? 0) + time);
}

function distinct(places: readonly UnitPlace[]): UnitPlace[] {
  const byKey = new Map(places.map(({ instrument, unit }) => [`${instrument} ${unit}`, { instrument, unit }]));
  return [...byKey.values()].sort((a, b) => a.instrument - b.instrument || a.unit - b.unit);
}

/** A filter's or a phase's own loop is not forced: only one through a port, a bus or a delay line is. */
function forcedLoopOf(
  { kind, nodes }: Task,
  closers: ReadonlyMap<Signal, UnitPlace[]>,
): Omit<ForcedLoop, "time"> | undefined {
  const isCycle = kind === "longLoop" || (kind === "loop" && nodes.length > 1);
  if (!isCycle || !nodes.some((node) => closers.has(node) || node.operation === "line")) return undefined;
  const units = distinct(nodes.flatMap((node) => originOf(node) ?? []));
  return { units, sends: distinct(nodes.flatMap((node) => closers.get(node) ?? [])) };
}

/**
 * Shares out the time of each task among the units that it was made from, by their number of operations. `closers` gives
 * the sends behind each state that carries a signal back.
 */
export function profileSong(
  patch: Patch,
  taskTimes: Map<Task, number>,
  closers: ReadonlyMap<Signal, UnitPlace[]>,
): SongProfile {
  const profile: SongProfile = { byInstrument: new Map(), byUnitType: new Map(), loops: [] };
  const loops = new Map<string, ForcedLoop>();
  for (const [task, time] of taskTimes) {
    for (const origin of task.nodes.map(originOf)) {
      addTo(profile.byInstrument, origin?.instrument, time / task.nodes.length);
      addTo(profile.byUnitType, origin && patch[origin.instrument]!.units[origin.unit]!.type, time / task.nodes.length);
    }
    const loop = forcedLoopOf(task, closers);
    if (!loop) continue;
    const key = JSON.stringify(loop);
    loops.set(key, { ...loop, time: time + (loops.get(key)?.time ?? 0) });
  }
  profile.loops = [...loops.values()].sort((a, b) => b.time - a.time);
  return profile;
}
