import { unknownName } from "../errors.ts";
import type { Shape, Tensor } from "../model/shape.ts";
import { type Count, Counters, type TimeScale } from "./counters.ts";

/** One part of an environment's state, or one kind of action on it. */
export interface Element {
  readonly name: string;
  /** Empty for a single value. */
  readonly shape: Shape;
  readonly dimensionNames?: readonly string[];
}

export interface EnvironmentOptions {
  /** Also its key in a set of environments. "Train" unless given. */
  name?: string;
  description?: string;
  /** With the run, decides all that is random. */
  seed?: number;
}

/** Decides what a model meets, and when. Call `init`, then `step` before each reading. */
export abstract class Environment {
  readonly name: string;
  readonly description: string;
  readonly seed: number;
  readonly counters: Counters;
  abstract readonly states: readonly Element[];
  readonly actions: readonly Element[] = [];

  constructor(scales: readonly TimeScale[], { name = "Train", description = "", seed = 1 }: EnvironmentOptions = {}) {
    this.name = name;
    this.description = description;
    this.seed = seed;
    this.counters = new Counters(scales);
  }

  /** Throws if it is set up so that it cannot run. */
  validate(): void {}

  /** Starts a run. */
  abstract init(run?: number): void;

  /** Moves to the next state. False if there is none. */
  abstract step(): boolean;

  /** Nothing if that element has no tensor now. */
  abstract state(element: string): Tensor | undefined;

  /** Takes the model's response. An environment with no actions ignores it. */
  act(_element: string, _value: Tensor): void {}

  /** -1 for a time scale that it does not count. */
  counter(scale: TimeScale): Count {
    const { current = -1, previous = -1, changed = false } = this.counters.find(scale) ?? {};
    return { current, previous, changed };
  }

  protected notStarted(): Error {
    return new Error(`environment "${this.name}" has no state yet: call step() first`);
  }
}

/** Environments by name. Name them for the mode that they serve: "Train", "Test", "Validate" and so on. */
export class Environments {
  private readonly byName: Map<string, Environment> = new Map();

  constructor(environments: Iterable<Environment> = []) {
    for (const environment of environments) this.add(environment);
  }

  /** Validates it, and replaces any of the same name. */
  add(environment: Environment): void {
    environment.validate();
    this.byName.set(environment.name, environment);
  }

  find(mode: string): Environment | undefined {
    return this.byName.get(mode);
  }

  get(mode: string): Environment {
    const environment = this.find(mode);
    if (!environment) throw unknownName("the set", "environment", mode, this.byName.keys());
    return environment;
  }

  init(run = 0): void {
    for (const environment of this) environment.init(run);
  }

  [Symbol.iterator](): Iterator<Environment> {
    return this.byName.values();
  }
}
