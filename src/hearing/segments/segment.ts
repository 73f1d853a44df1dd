import { multiplyRows, type Tensor } from "../tensor.ts";
import { deltasOf } from "./cepstrum.ts";
import { type GaborBank, neighbourInhibition } from "./gabor.ts";
import type { Kwta, Settled } from "./kwta.ts";
import type { MelBank } from "./mel-bank.ts";
import { compatibleEnergyOf, energyOf, logPowerOf, type PowerSettings } from "./power.ts";

/** The stages after the DFT. Those that may not fit the other settings are made when they are first needed. */
export interface Stages {
  compatible: boolean;
  power: PowerSettings;
  mel: MelBank;
  neighbourInhibition: number;
  cosines(): Tensor;
  gabor(): GaborBank;
  kwta(): Kwta;
}

/** A stretch of sound at every stage of hearing. A stage is computed when it is first read. */
export class Segment {
  readonly index: number;
  /** The steps whose windows end within the signal. The later ones are 0 in `power`, `logPower` and `mel`. */
  readonly validSteps: number;
  /** [bins, steps] */
  readonly power: Tensor;
  readonly #stages: Stages;
  #logPower: Tensor | undefined;
  #mel: Tensor | undefined;
  #energy: Tensor | undefined;
  #mfcc: Tensor | undefined;
  #deltas: Tensor | undefined;
  #gabor: Tensor | undefined;
  #inhibition: Tensor | undefined;
  #kwta: Settled | undefined;

  /** @internal */
  constructor(index: number, power: Tensor, validSteps: number, stages: Stages) {
    this.index = index;
    this.power = power;
    this.validSteps = validSteps;
    this.#stages = stages;
  }

  /** [bins, steps] */
  get logPower(): Tensor {
    this.#logPower ??= logPowerOf(this.power, this.validSteps, this.#stages.power);
    return this.#logPower;
  }

  /** [bands, steps] of natural logarithms. */
  get mel(): Tensor {
    this.#mel ??= this.#stages.mel.apply(this.power, this.validSteps);
    return this.#mel;
  }

  /** [steps] */
  get energy(): Tensor {
    const { compatible, power } = this.#stages;
    this.#energy ??= compatible ? compatibleEnergyOf(this.logPower) : energyOf(this.power, this.validSteps, power);
    return this.#energy;
  }

  /** [coefficients, steps]. The first row is the energy. */
  get mfcc(): Tensor {
    if (!this.#mfcc) {
      this.#mfcc = multiplyRows(this.#stages.cosines(), this.mel);
      this.#mfcc.data.set(this.energy.data);
    }
    return this.#mfcc;
  }

  /** [coefficients, steps] */
  get deltas(): Tensor {
    this.#deltas ??= deltasOf(this.mfcc, this.#stages.compatible);
    return this.#deltas;
  }

  /** Shaped as the Gabor `layout` says, as are `inhibition` and `kwta`. */
  get gabor(): Tensor {
    this.#gabor ??= this.#stages.gabor().apply(this.mel);
    return this.#gabor;
  }

  /** From neighbouring pools. */
  get inhibition(): Tensor {
    this.#inhibition ??= neighbourInhibition(this.gabor, this.#stages.neighbourInhibition);
    return this.#inhibition;
  }

  get kwta(): Settled {
    const { kwta, neighbourInhibition } = this.#stages;
    this.#kwta ??= kwta().apply(this.gabor, neighbourInhibition > 0 ? this.inhibition : undefined);
    return this.#kwta;
  }
}
