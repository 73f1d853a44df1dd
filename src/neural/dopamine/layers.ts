import type { LayerOptions, UnitValues } from "../model/layer.ts";
import { extremes } from "../model/variables.ts";
import { clamp } from "../numbers.ts";
import { type Moment, OpponentLayer, RateLayer } from "./rate-layer.ts";

export interface Broadcasting {
  /** The names of the layers that get its signal. Those that cannot hold it are passed over. */
  sendTo: string[];
}

const typed = (type: string, description: string, options: LayerOptions): LayerOptions => ({
  description,
  ...options,
  type,
  classes: ["RL", ...(options.classes ?? [])],
});

/** Takes one signed value, which both of its units show. */
export class RewardLayer extends RateLayer {
  constructor(name: string, options: LayerOptions = {}) {
    super(name, [1, 2], typed("Reward", "The reward", options), {});
  }

  override get takesInput(): boolean {
    return true;
  }

  override fit(values: UnitValues, allowsNaN = false): ArrayLike<number> {
    const given = typeof values === "object" && "shape" in values ? values.data : values;
    return super.fit(given?.length === 1 ? [given[0]!, given[0]!] : values, allowsNaN);
  }

  override update({ data }: Moment): void {
    this.values("Act", data).fill(this.inputs[data]?.[0] ?? 0);
  }
}

/** Broadcasts the value that it is given. */
export class ClampLayer extends RateLayer<Broadcasting> {
  override readonly keyParameters: readonly string[] = ["sendTo"];

  constructor(name: string, modulator: "DA" | "ACh", options: LayerOptions = {}) {
    super(
      name,
      [1, 1],
      typed(`Clamp${modulator}`, `${modulator}, set from outside`, options),
      { sendTo: [] },
      modulator,
    );
  }

  override get takesInput(): boolean {
    return true;
  }
}

/** Predicts the reward of this event, within `range`. */
export class RWPredictionLayer extends OpponentLayer<{ range: { min: number; max: number } }> {
  override readonly keyParameters: readonly string[] = ["range.min", "range.max"];

  constructor(name: string, options: LayerOptions = {}) {
    const description = "The reward expected now: the left unit for gain, the right for loss";
    super(name, [1, 2], typed("RWPrediction", description, options), { range: { min: -0.99, max: 0.99 } });
  }

  override update({ data }: Moment): void {
    this.code(clamp(this.drive(data), this.params.range.min, this.params.range.max), data);
  }
}

/** Rescorla and Wagner's error: the reward less its prediction, in an event with a reward given, even one of 0. */
export class RWDopamineLayer extends RateLayer<Broadcasting & { reward: string; prediction: string }> {
  override readonly keyParameters: readonly string[] = ["sendTo"];

  constructor(name: string, options: LayerOptions = {}) {
    const defaults = { reward: "Reward", prediction: "RWPrediction", sendTo: [] };
    super(name, [1, 1], typed("RWDopamine", "Dopamine: the reward less its prediction", options), defaults, "DA");
  }

  override get sources(): readonly string[] {
    return [this.params.reward, this.params.prediction];
  }

  override update({ data, layer }: Moment): void {
    const reward = layer(this.params.reward);
    const error = reward.signal(data) - layer(this.params.prediction).signal(data);
    this.values("Act", data)[0] = reward.inputs[data] && !reward.off ? error : 0;
  }
}

/** Predicts the discounted sum of the rewards to come. */
export class TDPredictionLayer extends OpponentLayer {
  constructor(name: string, options: LayerOptions = {}) {
    const description = "The reward still to come: the left unit for gain, the right for loss";
    super(name, [1, 2], typed("TDPrediction", description, options), {});
  }

  override update({ data }: Moment): void {
    this.values("Act", data).set(this.values("Ge", data));
  }
}

export interface TDIntegrationParams {
  reward: string;
  prediction: string;
  /** γ: what a reward is worth one event earlier. */
  discount: number;
  predictionGain: number;
}

/** V(t-1) in the minus phase, and r + γ·V(t) in the plus phase. Both units show the signed value. */
export class TDIntegrationLayer extends RateLayer<TDIntegrationParams> {
  override readonly keyParameters: readonly string[] = ["discount"];

  constructor(name: string, options: LayerOptions = {}) {
    const defaults = { reward: "Reward", prediction: "TDPrediction", discount: 0.9, predictionGain: 1 };
    const description = "The old prediction in the minus phase; the reward and the new one in the plus phase";
    super(name, [1, 2], typed("TDIntegration", description, options), defaults);
  }

  override get sources(): readonly string[] {
    return [this.params.reward, this.params.prediction];
  }

  override update({ data, phase, layer }: Moment): void {
    const { reward, prediction, discount, predictionGain } = this.params;
    const predicted = layer(prediction).values(phase === "minus" ? "ActPrv" : "Act", data);
    const value = predictionGain * (predicted[0]! - (predicted[1] ?? 0));
    this.values("Act", data).fill(phase === "minus" ? value : layer(reward).signal(data) + discount * value);
  }
}

/** δ = r + γ·V(t) - V(t-1), in the plus phase. */
export class TDDopamineLayer extends RateLayer<Broadcasting & { integration: string }> {
  override readonly keyParameters: readonly string[] = ["sendTo"];

  constructor(name: string, options: LayerOptions = {}) {
    const description = "Dopamine: how much better the future looks than a moment ago";
    super(name, [1, 1], typed("TDDopamine", description, options), { integration: "TDIntegration", sendTo: [] }, "DA");
  }

  override get sources(): readonly string[] {
    return [this.params.integration];
  }

  override update({ data, phase, layer }: Moment): void {
    const integration = layer(this.params.integration);
    this.values("Act", data)[0] = phase === "minus" ? 0 : integration.signal(data) - integration.value("ActM", 0, data);
  }
}

/** Acetylcholine for any reward, good or bad, expected or not: 1 above `threshold`, and its size below. */
export class SalienceLayer extends RateLayer<Broadcasting & { rewards: string[]; threshold: number }> {
  override readonly keyParameters: readonly string[] = ["threshold", "sendTo"];
  private largest = 0;

  constructor(name: string, options: LayerOptions = {}) {
    const defaults = { rewards: ["Reward"], threshold: 0.1, sendTo: [] };
    super(name, [1, 1], typed("Salience", "Acetylcholine: a reward of either sign", options), defaults, "ACh");
  }

  override get sources(): readonly string[] {
    return this.params.rewards;
  }

  override prepare({ data, layer }: Moment): void {
    const [min, max] = extremes([[0], ...this.params.rewards.map((name) => layer(name).values("Act", data))]);
    this.largest = Math.max(-min, max);
  }

  override update({ data }: Moment): void {
    const { threshold } = this.params;
    this.values("Act", data)[0] = threshold > 0 && this.largest > Math.fround(threshold) ? 1 : this.largest;
  }
}
