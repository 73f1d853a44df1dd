import type { VariableOptions } from "../model/variables.ts";

const activity = (description: string): VariableOptions => ({ description, category: "Activity" });
const current = (description: string): VariableOptions => ({ description, category: "Conductance", range: "auto" });
const learning = (description: string): VariableOptions => ({ description, category: "Learning", range: "auto" });
const voltage = (description: string): VariableOptions => ({ description, category: "Activity", range: [0, 1] });

export type StateName =
  | (
      | "Spike"
      | "Act"
      | "ActInt"
      | "ActM"
      | "ActP"
      | "Vm"
      | "VmDend"
      | "Upswing"
      | "ISI"
      | "ISIAvg"
      | "Ext"
      | "Target"
      | "Alive"
    )
  | ("Ge" | "GeRaw" | "GeSyn" | "Gi" | "GiRaw" | "GiSyn" | "GiPool" | "SSGi" | "Gk" | "Gnmda" | "GnmdaSyn")
  | (
      | "GABAB"
      | "GABABx"
      | "CaSpkM"
      | "CaSpkP"
      | "CaSpkD"
      | "SpkPrv"
      | "CaSpike"
      | "CaNmda"
      | "CaM"
      | "CaP"
      | "CaD"
      | "RLRate"
    );

export function stateVariables(): Record<StateName, VariableOptions> {
  return {
    Spike: activity("1 on a cycle with a spike"),
    Act: activity("Firing rate, as a share of 180 Hz"),
    ActInt: activity("Act, averaged over about 40 cycles"),
    ActM: activity("ActInt at the end of the minus phase: the network's answer"),
    ActP: activity("ActInt at the end of the plus phase, with the target shown"),
    Vm: voltage("Voltage of the cell body: 0 is -100 mV and 1 is 0 mV"),
    VmDend: voltage("Voltage of the dendrite"),
    ISI: { ...activity("Cycles since the last spike, or -1 before the first"), range: "auto" },
    ISIAvg: { ...activity("Mean cycles between spikes, or 0 before the second"), range: "auto" },
    Ext: activity("The input that it is clamped to"),
    Target: activity("What it is clamped to in the plus phase"),
    Alive: activity("0 if it is lesioned"),
    Ge: current("All excitation"),
    GeRaw: current("Excitation that arrived on this cycle"),
    GeSyn: current("Fast excitation (AMPA)"),
    Gi: current("All fast inhibition"),
    GiRaw: current("Inhibition that arrived on this cycle, through Inhib paths"),
    GiSyn: current("Inhibition through Inhib paths"),
    GiPool: current("Inhibition from its layer or pool"),
    SSGi: current("The slow part of GiPool"),
    Upswing: current("The sodium current that turns a high voltage into a spike"),
    Gk: current("Slow inhibition (GABA-B), through potassium channels"),
    Gnmda: current("Slow excitation (NMDA)"),
    GnmdaSyn: current("NMDA before its block by magnesium"),
    GABAB: current("Open GABA-B channels"),
    GABABx: current("What drives GABAB"),
    CaSpkM: learning("Spikes, averaged over 5 cycles"),
    CaSpkP: learning("CaSpkM, averaged over 40 cycles"),
    CaSpkD: learning("CaSpkP, averaged over 40 cycles"),
    SpkPrv: learning("CaSpkD at the end of the previous event"),
    CaSpike: learning("Calcium let in by spikes"),
    CaNmda: learning("Calcium let in by NMDA channels"),
    CaM: learning("Calcium from NMDA and spikes"),
    CaP: learning("CaM, averaged over 40 cycles: it strengthens synapses"),
    CaD: learning("CaP, averaged over 40 cycles: it weakens synapses"),
    RLRate: learning("Its own factor on the learning rate"),
  };
}

/** What the kernel reads of a layer's parameters, in the order in which they lie in memory. */
export const SETTINGS = [
  "isClamped",
  "clampGain",
  "ampaKept",
  "magnesium",
  "nmdaOffset",
  "nmdaGain",
  "gabaBGain",
  "refractory",
  "dendriteInhibition",
  "averageRate",
] as const;

export type SettingName = (typeof SETTINGS)[number];

export const REST = 0.3;
