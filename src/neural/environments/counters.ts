import { unknownName } from "../errors.ts";
import type { ColumnSchema } from "../tables/table.ts";

/** From the shortest to the longest, and then the two that describe lived experience. */
export const TIME_SCALES = [
  "Event",
  "Trial",
  "Tick",
  "Sequence",
  "Condition",
  "Block",
  "Epoch",
  "Run",
  "Expt",
  "Scene",
  "Episode",
] as const;

export type TimeScale = (typeof TIME_SCALES)[number];

export function parseTimeScale(name: string): TimeScale {
  const scale = TIME_SCALES.find((known) => known === name);
  if (!scale) throw unknownName("an environment", "time scale", name, TIME_SCALES);
  return scale;
}

/** A column for each time scale, to start the schema of a log. */
export function schemaOfScales(scales: readonly TimeScale[]): ColumnSchema[] {
  return scales.map((name) => ({ name, type: "int64" }));
}

export interface Count {
  readonly current: number;
  readonly previous: number;
  /** Whether it moved in the last step. With a maximum of 1, it moves from 0 to 0. */
  readonly changed: boolean;
}

export class Counter implements Count {
  current = 0;
  previous = -1;
  changed = false;
  /** Where it wraps to 0. With 0 it never does. */
  max: number;

  constructor(max = 0) {
    this.max = max;
  }

  reset(current = 0): void {
    [this.current, this.previous, this.changed] = [current, -1, false];
  }

  /** Returns whether it wrapped. */
  increment(): boolean {
    const wraps = this.max > 0 && this.current + 1 >= this.max;
    this.moveTo(wraps ? 0 : this.current + 1);
    return wraps;
  }

  /** Returns whether the value is new. The maximum does not apply. */
  set(value: number): boolean {
    if (value === this.current) this.hold();
    else this.moveTo(value);
    return this.changed;
  }

  /** Counts as a change even if the value is the same. */
  moveTo(value: number): void {
    [this.previous, this.current, this.changed] = [this.current, value, true];
  }

  /** Marks a step in which it did not move. */
  hold(): void {
    this.changed = false;
  }
}

/** A counter for each of some time scales, outermost first. */
export class Counters {
  readonly scales: readonly TimeScale[];
  private readonly byScale: Map<TimeScale, Counter>;

  constructor(scales: readonly TimeScale[]) {
    this.scales = scales.map(parseTimeScale);
    this.byScale = new Map(scales.map((scale) => [scale, new Counter()]));
  }

  find(scale: TimeScale): Counter | undefined {
    return this.byScale.get(scale);
  }

  get(scale: TimeScale): Counter {
    const counter = this.find(scale);
    if (!counter) throw unknownName("the set of counters", "time scale", scale, this.scales);
    return counter;
  }

  reset(): void {
    for (const counter of this.byScale.values()) counter.reset();
  }

  /** The current values by `mode:Scale`, or by scale alone. */
  statistics(mode?: string): Record<string, number> {
    return Object.fromEntries(this.scales.map((scale) => [mode ? `${mode}:${scale}` : scale, this.get(scale).current]));
  }
}

/** A value and the one before it. */
export class Tracked<Value> {
  current: Value;
  previous: Value;

  constructor(initial: Value) {
    this.current = this.previous = initial;
  }

  set(value: Value): void {
    [this.previous, this.current] = [this.current, value];
  }
}

export class TrackedNumber extends Tracked<number> {
  constructor(initial = 0) {
    super(initial);
  }

  get difference(): number {
    return this.current - this.previous;
  }

  increment(): void {
    this.set(this.current + 1);
  }
}
