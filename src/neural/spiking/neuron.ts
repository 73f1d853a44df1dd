import type { Value, Vectors } from "./expression.ts";
import { REST, type SettingName, type StateName } from "./state.ts";

export interface UnitAccess {
  read(name: StateName): Value;
  /** Returns the value, ready to use again. */
  write(name: StateName, value: Value): Value;
  setting(name: SettingName): Value;
}

interface Conductances {
  excitation: Value;
  inhibition: Value;
}

const MEMBRANE_TAU = 2.81;
const DENDRITE_TAU = 5;
const LEAK = 0.2;
const LOWEST_VOLTAGE = 0.1;

/** One millisecond of an adaptive exponential neuron with NMDA and GABA-B channels, as vector arithmetic. */
export function writeCycle(vectors: Vectors, { read, write, setting }: UnitAccess): void {
  const { add, minus, times, over, min, max, abs, less, both, choose, clamp, follow, flush, keep, exp, sigmoid } =
    vectors;
  const millivolts = keep(minus(times(read("VmDend"), 100), 100));

  function openShare(offset: Value, magnesium: Value): Value {
    const voltage = keep(add(millivolts, offset));
    return both(less(voltage, 0), over(1, add(1, times(magnesium, 1 / 3.57, exp(times(voltage, -0.062))))));
  }

  function conductances(): Conductances & { nmda: Value } {
    const arrived = read("GeRaw");
    const ampa = write("GeSyn", flush(add(arrived, times(read("GeSyn"), setting("ampaKept")))));
    const nmda = write("GnmdaSyn", flush(add(arrived, times(read("GnmdaSyn"), 0.99))));
    const slow = write(
      "Gnmda",
      times(setting("nmdaGain"), nmda, openShare(setting("nmdaOffset"), setting("magnesium"))),
    );
    const driven = choose(less(0, setting("isClamped")), times(read("Ext"), setting("clampGain")), add(ampa, slow));
    const excitation = write("Ge", times(driven, read("Alive")));
    const synaptic = write("GiSyn", flush(add(read("GiRaw"), times(read("GiSyn"), 6 / 7))));
    const fast = write("Gi", add(read("GiPool"), synaptic));
    const drive = read("GABABx");
    const open = write("GABAB", follow(read("GABAB"), times(drive, (50 / 45) ** 9), 1 / 45));
    write("GABABx", add(times(drive, 0.98), sigmoid(times(minus(min(times(fast, 10), 10), 7.1), 1 / 1.4))));
    const rectified = sigmoid(times(add(max(millivolts, -90), 100), -0.1));
    const potassium = write("Gk", times(setting("gabaBGain"), add(open, 0.2), rectified));
    return { excitation, inhibition: keep(add(fast, potassium)), nmda };
  }

  function integrate(start: Value, { excitation, inhibition }: Conductances, leak: Value, tau: number): Value {
    const halfStep = (voltage: Value): Value => {
      const current = add(
        times(excitation, minus(1, voltage)),
        times(leak, minus(REST, voltage)),
        times(inhibition, minus(LOWEST_VOLTAGE, voltage)),
      );
      return keep(
        clamp(add(voltage, times(clamp(current, -MEMBRANE_TAU, MEMBRANE_TAU), 0.5 / tau)), LOWEST_VOLTAGE, 1),
      );
    };
    return halfStep(halfStep(start));
  }

  /** Returns the mask of the units that spike. */
  function voltages(input: Conductances, silence: Value): Value {
    const isResting = keep(both(less(-1, silence), less(silence, setting("refractory"))));
    const before = read("Vm");
    const after = integrate(before, input, LEAK, MEMBRANE_TAU);
    const upswing = keep(min(MEMBRANE_TAU, times(0.004, exp(times(minus(add(before, after), 1), 25)))));
    const isLastRest = less(minus(setting("refractory"), 1.5), silence);
    const relaxed = choose(isLastRest, REST, follow(before, REST, 0.6));
    const soma = write("Vm", choose(isResting, relaxed, min(1, add(after, times(upswing, 1 / MEMBRANE_TAU)))));
    const inhibition = keep(add(input.inhibition, times(read("SSGi"), setting("dendriteInhibition"))));
    const leak = keep(choose(isResting, 4 * LEAK, LEAK));
    const dendrite = integrate(read("VmDend"), { ...input, inhibition }, leak, DENDRITE_TAU);
    write("VmDend", min(1, add(dendrite, choose(isResting, 0, times(upswing, 0.2 / DENDRITE_TAU)))));
    return keep(both(less(0.9, soma), less(0, read("Alive"))));
  }

  function firingRate(spikes: Value, silence: Value): void {
    const mean = read("ISIAvg");
    const interval = keep(add(silence, 1));
    const hasMean = keep(less(0, mean));
    const isJump = less(interval, choose(hasMean, times(mean, 0.8), 1e9));
    const updated = keep(choose(isJump, interval, follow(mean, interval, 0.2)));
    const counts = choose(spikes, less(0, silence), both(hasMean, less(times(mean, 1.2), interval)));
    const next = write("ISIAvg", choose(counts, updated, mean));
    write("ISI", choose(spikes, 0, choose(less(silence, 0), silence, interval)));
    const rate = both(less(0, next), min(1, over(1000 / 180, max(next, 1))));
    const act = write("Act", flush(follow(read("Act"), rate, 1 / MEMBRANE_TAU)));
    write("ActInt", flush(follow(read("ActInt"), act, setting("averageRate"))));
  }

  function cascade(input: Value, stages: [StateName, number][]): void {
    stages.reduce((drive, [name, tau]) => write(name, flush(follow(read(name), drive, 1 / tau))), input);
  }

  function calcium(spike: Value, nmda: Value): void {
    cascade(times(spike, 8), [
      ["CaSpkM", 5],
      ["CaSpkP", 40],
      ["CaSpkD", 40],
    ]);
    const voltage = keep(add(millivolts, 5));
    // The quotient is 0/0 at 0 mV, where it tends to 1/0.0756.
    const drive = choose(less(abs(voltage), 0.5), 1 / 0.0756, over(voltage, minus(exp(times(voltage, 0.0756)), 1)));
    const fromSpikes = write("CaSpike", flush(add(times(read("CaSpike"), 0.9), times(spike, 35))));
    cascade(times(add(times(0.15, nmda, openShare(5, 1.4), drive), fromSpikes), 1 / 80), [
      ["CaM", 2],
      ["CaP", 40],
      ["CaD", 40],
    ]);
  }

  const input = conductances();
  const silence = read("ISI");
  const spikes = voltages(input, silence);
  firingRate(spikes, silence);
  calcium(write("Spike", both(spikes, 1)), input.nmda);
}
