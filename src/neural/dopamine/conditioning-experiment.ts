import { ConditioningEnvironment, type ConditioningOptions } from "../environments/conditioning.ts";
import { addRWCircuit, addTDCircuit, type RWCircuit, type TDCircuit } from "./circuits.ts";
import { DopamineNetwork } from "./dopamine-network.ts";

export interface ExperimentOptions extends ConditioningOptions {
  rate?: number;
  oppositeRate?: number;
  discount?: number;
}

/** Pavlov's experiment, on a temporal-difference and a Rescorla-Wagner circuit that share stimuli and reward. */
export class ConditioningExperiment {
  readonly environment: ConditioningEnvironment;
  readonly network: DopamineNetwork = new DopamineNetwork({ name: "Conditioning" });
  readonly td: TDCircuit;
  readonly rw: RWCircuit;

  constructor({ rate, oppositeRate, discount, ...options }: ExperimentOptions = {}) {
    this.environment = new ConditioningEnvironment(options);
    const description = "The stimuli: a row each for A, B and C, and a column for each event of a trial";
    const input = this.network.addLayer("Input", this.environment.states[0]!.shape, { type: "Input", description });
    const shared = { inputs: [input], rate, oppositeRate, space: 4 };
    this.td = addTDCircuit(this.network, { ...shared, discount });
    this.rw = addRWCircuit(this.network, { ...shared, reward: this.td.reward });
    this.td.reward.placement = { relation: "above", other: input.name };
    this.rw.prediction.placeBehind(this.td.prediction, 3);
    this.network.build();
  }

  /** Runs the next event, and returns the dopamine of both circuits. */
  step({ learn = true }: { learn?: boolean } = {}): { td: number; rw: number } {
    this.environment.step();
    this.network.run(this.network.inputsFrom(this.environment), { learn, cycles: 1 });
    return { td: this.td.dopamine.signal(), rw: this.rw.dopamine.signal() };
  }

  /** Runs as many events as a trial has, and returns the dopamine of each. */
  runTrial(options: { learn?: boolean } = {}): { td: number[]; rw: number[] } {
    const events = Array.from({ length: this.environment.events }, () => this.step(options));
    return { td: events.map(({ td }) => td), rw: events.map(({ rw }) => rw) };
  }
}
