import { Inhibition } from "./inhibition.ts";
import { DELAY, type Memory, padded, type Rows } from "./memory.ts";
import type { SpikingLayer } from "./spiking-layer.ts";
import type { SpikingPath } from "./spiking-path.ts";
import { REST, SETTINGS, type SettingName, type StateName } from "./state.ts";

interface Outlet extends Rows {
  /** Where the receivers' input is gathered, for the first slot of the delay. */
  target: number;
}

/** One layer running one pattern. */
export class Population {
  readonly layer: SpikingLayer;
  readonly data: number;
  private readonly memory: Memory;
  private readonly start: number;
  private readonly settings: number;
  private readonly whole = new Inhibition();
  private readonly pools: Inhibition[];
  private outlets: Outlet[] = [];
  private hasInhibitoryInput = false;
  private hasInput = false;
  private isClamped = false;

  constructor(memory: Memory, layer: SpikingLayer, data: number, index: number) {
    this.memory = memory;
    this.layer = layer;
    this.data = data;
    this.start = this.startOf(layer);
    this.settings = memory.settings + index * SETTINGS.length;
    this.pools = Array.from({ length: layer.poolCount }, () => new Inhibition());
  }

  /** Forgets everything, calcium included. */
  reset(): void {
    for (const name of Object.keys(this.memory.at) as StateName[]) this.values(name).fill(0);
    this.decay(1, 1);
  }

  startEvent(input: ArrayLike<number> | undefined): void {
    const { layer, memory } = this;
    this.values("SpkPrv").set(this.values("CaSpkD"));
    this.decay(layer.params.decay.activity, layer.params.decay.slow);
    this.values("Ext").fill(0);
    this.values("Target").fill(0);
    if (input) this.values(layer.type === "Input" ? "Ext" : "Target").set(input);
    this.hasInput = input !== undefined;
    this.values("Alive").set(layer.lesioned.map((isLesioned) => 1 - isLesioned));
    for (const [unit, isLesioned] of layer.lesioned.entries()) if (isLesioned) this.values("Act")[unit] = 0;
    this.hasInhibitoryInput = layer.incoming.some((path) => path.type === "Inhib");
    this.outlets = (layer.outgoing as SpikingPath[]).flatMap((path) => {
      const target = memory.transit + (path.type === "Inhib" ? DELAY * memory.span : 0) + this.startOf(path.receiver);
      return path.isActive ? [{ ...memory.rows.get(path)!, target }] : [];
    });
    this.configure(layer.type === "Input", 1 / 40);
  }

  startPlusPhase(): void {
    const { type } = this.layer;
    this.values("ActM").set(this.values("ActInt"));
    const showsTarget = type === "Target" && this.hasInput;
    if (showsTarget) this.values("Ext").set(this.values("Target"));
    this.configure(showsTarget || type === "Input", 3 / 40);
  }

  endEvent(): void {
    this.values("ActP").set(this.values("ActInt"));
    const [fast, slow, rates] = [this.values("CaSpkP"), this.values("CaSpkD"), this.values("RLRate")];
    const largest = slow.reduce((most, value) => Math.max(most, value), 1e-9);
    for (let unit = 0; unit < rates.length; unit++) {
      // Units learn fastest when they are half as active as the busiest, and when the plus phase changed them.
      const share = slow[unit]! / largest;
      const [gap, larger] = [Math.abs(fast[unit]! - slow[unit]!), Math.max(fast[unit]!, slow[unit]!)];
      const surprise = gap < 0.02 || larger <= 0.1 ? 0.001 : gap / larger;
      rates[unit] = this.layer.lesioned[unit] ? 0 : Math.max(0.05, 4 * share * (1 - share)) * surprise;
    }
  }

  /** Takes in the spikes that arrive in this slot of the delay, and updates the units. */
  update(slot: number): void {
    const { words, at, transit, span, kernel } = this.memory;
    const { start } = this;
    const length = padded(this.layer.unitCount);
    const receive = (from: number, to: number): void => {
      words.copyWithin(to, from, from + length);
      words.fill(0, from, from + length);
    };
    receive(transit + slot * span + start, at.GeRaw + start);
    if (this.hasInhibitoryInput) receive(transit + (DELAY + slot) * span + start, at.GiRaw + start);
    this.inhibit();
    kernel.cycle(4 * start, 4 * (start + length), 4 * this.settings);
  }

  send(slot: number): void {
    const { words, at, span, kernel } = this.memory;
    const spikes = at.Spike + this.start;
    for (let unit = 0, count = this.layer.unitCount; unit < count; unit++) {
      if (words[spikes + unit] === 0) continue;
      for (const { starts, firstReceivers, target } of this.outlets) {
        kernel.accumulate(4 * starts[unit]!, 4 * starts[unit + 1]!, 4 * (target + slot * span + firstReceivers[unit]!));
      }
    }
  }

  private startOf(layer: SpikingLayer): number {
    return this.memory.layerStarts.get(layer)! + this.data * padded(layer.unitCount);
  }

  private values(name: StateName): Float32Array {
    const start = this.memory.at[name] + this.start;
    return this.memory.words.subarray(start, start + this.layer.unitCount);
  }

  private inhibit(): void {
    const { whole, pools, start } = this;
    const { params, unitCount } = this.layer;
    const { words, at } = this.memory;
    this.drive(whole, "inhibition", start, unitCount);
    const count = params.poolInhibition.on ? pools.length : 0;
    const size = unitCount / (count || 1);
    for (let index = 0; index < (count || 1); index++) {
      const pool = count === 0 ? whole : pools[index]!;
      const first = start + index * size;
      if (pool !== whole) this.drive(pool, "poolInhibition", first, size);
      words.fill(Math.max(pool.total, whole.total), at.GiPool + first, at.GiPool + first + size);
      words.fill(pool.slow, at.SSGi + first, at.SSGi + first + size);
    }
  }

  private drive(inhibition: Inhibition, level: "inhibition" | "poolInhibition", first: number, count: number): void {
    const { words, at } = this.memory;
    const { GeRaw, Spike, Ge } = at;
    let [arriving, spikes, clamp] = [0, 0, 0];
    for (let unit = first; unit < first + count; unit++) {
      arriving += words[GeRaw + unit]!;
      spikes += words[Spike + unit]!;
      clamp += words[Ge + unit]!;
    }
    inhibition.update(this.layer.params[level], arriving / count, spikes / count, clamp / count, this.isClamped);
  }

  private configure(isClamped: boolean, averageRate: number): void {
    const { params, type } = this.layer;
    this.isClamped = isClamped;
    // The inhibition of a clamped layer follows the clamp, and not what excited the units before it.
    if (isClamped) this.values("Ge").set(this.values("Ext").map((input) => input * params.clampGain));
    const settings: Record<SettingName, number> = {
      isClamped: Number(isClamped),
      clampGain: params.clampGain,
      ampaKept: 1 - 1 / params.excitationTau,
      magnesium: params.nmda.magnesium,
      nmdaOffset: params.nmda.voltageOffset,
      nmdaGain: params.nmda.gain,
      gabaBGain: params.gabaBGain,
      refractory: params.refractory,
      dendriteInhibition: type === "Input" || type === "Target" ? 0 : 2,
      averageRate,
    };
    for (const [index, name] of SETTINGS.entries()) this.memory.words[this.settings + index] = settings[name];
  }

  private decay(activity: number, slow: number): void {
    const relax = (name: StateName, share: number, rest = 0): void => {
      const values = this.values(name);
      for (let unit = 0; unit < values.length; unit++) values[unit]! += share * (rest - values[unit]!);
    };
    relax("Vm", activity, REST);
    relax("Act", activity);
    relax("VmDend", slow, REST);
    for (const name of ["GnmdaSyn", "GABAB", "GABABx"] as const) relax(name, slow);
    for (const name of ["GeSyn", "GiSyn", "Spike", "ISIAvg", "ActInt"] as const) this.values(name).fill(0);
    this.values("ISI").fill(-1);
    for (const inhibition of [this.whole, ...this.pools]) inhibition.decay(activity);
  }
}
