import type { Tensor } from "../model/shape.ts";
import { checkWhole } from "../numbers.ts";
import { Random } from "../random.ts";
import { type Element, Environment, type EnvironmentOptions } from "./environment.ts";

/** Present from event `on` until just before `off`. */
export interface Timing {
  on: number;
  off: number;
  /** That it occurs in a trial. 1 unless given. */
  probability?: number;
  /** The most events by which each end moves, at random, in a trial. */
  onJitter?: number;
  offJitter?: number;
}

/** What happens in each trial. Whatever is left out does not. */
export interface Schedule {
  A?: Timing;
  B?: Timing;
  C?: Timing;
  /** Its `value` is 1 unless given. */
  reward?: Timing & { value?: number };
}

export interface ConditioningOptions extends EnvironmentOptions {
  /** A from event 1 to 5 and a reward at 5, unless given. */
  schedule?: Schedule;
  /** In a trial. 20 unless given. */
  events?: number;
}

const STIMULI = ["A", "B", "C"] as const;

/** Classical conditioning. "Input" has a row for each stimulus and a column for each event; "Reward" is one value. */
export class ConditioningEnvironment extends Environment {
  /** A new schedule takes effect with the next trial. */
  schedule: Schedule;
  readonly events: number;
  readonly states: readonly Element[];
  private random = new Random();
  private present: Schedule = {};

  constructor(options: ConditioningOptions = {}) {
    super(["Run", "Trial", "Event"], options);
    this.schedule = options.schedule ?? { A: { on: 1, off: 6 }, reward: { on: 5, off: 6 } };
    this.events = checkWhole(options.events ?? 20, "events", 1, 10_000);
    this.states = [
      { name: "Input", shape: [STIMULI.length, this.events], dimensionNames: ["Stimulus", "Event"] },
      { name: "Reward", shape: [1] },
    ];
    this.init();
  }

  override validate(): void {
    for (const [name, timing] of Object.entries(this.schedule) as [string, Timing | undefined][]) {
      if (![...STIMULI, "reward"].includes(name))
        throw new RangeError(`a schedule has A, B, C and reward, not "${name}"`);
      if (!timing) continue;
      checkWhole(timing.on, `the onset of ${name}`, 0, this.events - 1);
      checkWhole(timing.off, `the offset of ${name}`, timing.on + 1, this.events);
    }
  }

  init(run = 0): void {
    this.validate();
    this.random = new Random(this.seed, run);
    this.counters.reset();
    this.counters.get("Run").reset(run);
    this.counters.get("Event").reset(-1);
    this.counters.get("Event").max = this.events;
  }

  step(): boolean {
    const [trial, event] = [this.counters.get("Trial"), this.counters.get("Event")];
    if ((event.current + 1) % this.events === 0) this.drawTrial();
    if (event.increment() && event.previous >= 0) trial.increment();
    else trial.hold();
    return true;
  }

  state(element: string): Tensor | undefined {
    const event = this.counter("Event").current;
    if (event < 0) throw this.notStarted();
    const isOn = (timing?: Timing): boolean => timing !== undefined && event >= timing.on && event < timing.off;
    const { reward } = this.present;
    if (element === "Reward") return { shape: [1], data: [isOn(reward) ? (reward?.value ?? 1) : 0] };
    if (element !== "Input") return undefined;
    const data = new Float32Array(STIMULI.length * this.events);
    for (const [row, name] of STIMULI.entries()) data[row * this.events + event] = Number(isOn(this.present[name]));
    return { shape: this.states[0]!.shape, data };
  }

  private drawTrial(): void {
    this.validate();
    const shift = (most = 0): number => this.random.below(2 * most + 1) - most;
    this.present = {};
    for (const name of [...STIMULI, "reward"] as const) {
      const timing = this.schedule[name];
      if (!timing || this.random.next() >= (timing.probability ?? 1)) continue;
      this.present[name] = {
        ...timing,
        on: timing.on + shift(timing.onJitter),
        off: timing.off + shift(timing.offJitter),
      };
    }
  }
}
