import { checkType } from "../model/driven-network.ts";
import { Layer, type LayerOptions } from "../model/layer.ts";
import type { Shape } from "../model/shape.ts";
import { type StateName, stateVariables } from "./state.ts";

export interface InhibitionParams {
  on: boolean;
  /** Higher values leave fewer units active. */
  gain: number;
  /** The weight of the units' own spikes, beside that of their input. */
  feedback: number;
}

export interface SpikingLayerParams {
  /** The share of its units expected to be active. It scales what the layer sends. */
  nominal: number;
  /** Over the whole layer. */
  inhibition: InhibitionParams;
  /** Within each pool of a 4D layer. With both on, the stronger counts. */
  poolInhibition: InhibitionParams;
  /** The excitation of a unit that is clamped to 1. */
  clampGain: number;
  /** In cycles, of fast excitation. */
  excitationTau: number;
  /** Cycles of rest after a spike. */
  refractory: number;
  nmda: { gain: number; magnesium: number; voltageOffset: number };
  gabaBGain: number;
  /** The share of fast and of slow state that is lost between events. */
  decay: { activity: number; slow: number };
}

function defaultsFor(type: string): SpikingLayerParams {
  const gain = type === "Input" ? 0.9 : 1;
  return {
    nominal: 0.1,
    inhibition: { on: true, gain, feedback: 1 },
    poolInhibition: { on: false, gain, feedback: 1 },
    clampGain: type === "Input" ? 1.5 : 0.8,
    excitationTau: 5,
    refractory: 3,
    nmda: { gain: 0.15, magnesium: 1.4, voltageOffset: 5 },
    gabaBGain: 0.2,
    decay: { activity: 0.2, slow: 0.6 },
  };
}

/** Of type Input (clamped), Hidden, Target (clamped in the plus phase) or Compare (has a target, is never clamped). */
export class SpikingLayer extends Layer<SpikingLayerParams> {
  override readonly keyParameters: readonly string[] = ["nominal", "inhibition.gain", "inhibition.feedback"];

  constructor(name: string, shape: Shape, options: LayerOptions) {
    const type = checkType(options.type ?? "Hidden", ["Input", "Hidden", "Target", "Compare"], "layer");
    super(name, shape, options, defaultsFor(type));
    this.stride = 4 * Math.ceil(this.unitCount / 4);
    for (const [variable, about] of Object.entries(stateVariables())) this.addVariable(variable, about);
  }

  /** Called by the network, whose kernel holds the state. */
  keepStateIn(arrayOf: (name: StateName) => Float32Array): void {
    for (const name of Object.keys(stateVariables()) as StateName[]) this.state.set(name, arrayOf(name));
  }

  /** How many units' `ActM` is on the other side of 0.5 from their target. */
  countWrong(data = 0): number {
    const targets = this.values("Target", data);
    const isWrong = (answer: number, unit: number): boolean => answer > 0.5 !== targets[unit]! > 0.5;
    return this.values("ActM", data).filter((answer, unit) => !this.lesioned[unit] && isWrong(answer, unit)).length;
  }
}
