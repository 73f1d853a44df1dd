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

/**
 * One millisecond of an exponential neuron with NMDA and GABA-B channels, as vector arithmetic. Each stage writes the
 * body of a loop of its own: short chains of dependence let the processor work on several vectors at a time.
 */
export function cycleStages(vectors: Vectors, { read, write, setting }: UnitAccess): (() => void)[] {
  const { add, minus, times, over, min, max, abs, less, both, choose, clamp, follow, flush, keep, exp, sigmoid } =
    vectors;
  const millivolts = (offset: Value): Value => keep(add(times(read("VmDend"), 100), minus(offset, 100)));

  function openShare(offset: Value, magnesium: Value): Value {
    const voltage = millivolts(offset);
    return both(less(voltage, 0), over(1, add(1, times(magnesium, 1 / 3.57, exp(times(voltage, -0.062))))));
  }

  function excitation(): void {
    const arrived = read("GeRaw");
    const ampa = write("GeSyn", flush(add(arrived, times(read("GeSyn"), setting("ampaKept")))));
    const nmda = write("GnmdaSyn", flush(add(arrived, times(read("GnmdaSyn"), 0.99))));
    const slow = write(
      "Gnmda",
      times(setting("nmdaGain"), nmda, openShare(setting("nmdaOffset"), setting("magnesium"))),
    );
    const driven = choose(less(0, setting("isClamped")), times(read("Ext"), setting("clampGain")), add(ampa, slow));
    write("Ge", times(driven, read("Alive")));
  }

  function inhibition(): void {
    const synaptic = write("GiSyn", flush(add(read("GiRaw"), times(read("GiSyn"), 6 / 7))));
    const fast = write("Gi", add(read("GiPool"), synaptic));
    const drive = read("GABABx");
    const open = write("GABAB", follow(read("GABAB"), times(drive, (50 / 45) ** 9), 1 / 45));
    write("GABABx", add(times(drive, 0.98), sigmoid(times(minus(min(times(fast, 10), 10), 7.1), 1 / 1.4))));
    const rectified = sigmoid(times(add(max(millivolts(0), -90), 100), -0.1));
    write("Gk", times(setting("gabaBGain"), add(open, 0.2), rectified));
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

  const conductances = (): Conductances => ({ excitation: read("Ge"), inhibition: keep(add(read("Gi"), read("Gk"))) });
  const restingAfter = (silence: Value): Value => keep(both(less(-1, silence), less(silence, setting("refractory"))));

  function soma(): void {
    const [before, silence] = [read("Vm"), read("ISI")];
    const after = integrate(before, conductances(), LEAK, MEMBRANE_TAU);
    const upswing = write("Upswing", min(MEMBRANE_TAU, times(0.004, exp(times(minus(add(before, after), 1), 25)))));
    const isLastRest = less(minus(setting("refractory"), 1.5), silence);
    const relaxed = choose(isLastRest, REST, follow(before, REST, 0.6));
    const charged = min(1, add(after, times(upswing, 1 / MEMBRANE_TAU)));
    write("Spike", both(less(0.9, write("Vm", choose(restingAfter(silence), relaxed, charged))), read("Alive")));
  }

  function dendrite(): void {
    const [input, isResting] = [conductances(), restingAfter(read("ISI"))];
    input.inhibition = keep(add(input.inhibition, times(read("SSGi"), setting("dendriteInhibition"))));
    const after = integrate(read("VmDend"), input, keep(choose(isResting, 4 * LEAK, LEAK)), DENDRITE_TAU);
    write("VmDend", min(1, add(after, choose(isResting, 0, times(read("Upswing"), 0.2 / DENDRITE_TAU)))));
  }

  function firingRate(): void {
    const [spikes, silence, mean] = [keep(less(0, read("Spike"))), read("ISI"), read("ISIAvg")];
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

  function nmdaCalcium(): void {
    const voltage = millivolts(5);
    // The quotient is 0/0 at 0 mV, where it tends to 1/0.0756.
    const drive = choose(less(abs(voltage), 0.5), 1 / 0.0756, over(voltage, minus(exp(times(voltage, 0.0756)), 1)));
    write("CaNmda", times(0.15, read("GnmdaSyn"), openShare(5, 1.4), drive));
  }

  function traces(): void {
    const average = (name: StateName, input: Value, tau: number): Value =>
      write(name, flush(follow(read(name), input, 1 / tau)));
    const spike = read("Spike");
    average("CaSpkD", average("CaSpkP", average("CaSpkM", times(spike, 8), 5), 40), 40);
    const fromSpikes = write("CaSpike", flush(add(times(read("CaSpike"), 0.9), times(spike, 35))));
    average("CaD", average("CaP", average("CaM", times(add(read("CaNmda"), fromSpikes), 1 / 80), 2), 40), 40);
  }

  return [excitation, inhibition, nmdaCalcium, soma, dendrite, firingRate, traces];
}
