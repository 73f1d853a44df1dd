import { clamp, exp2, log2, sine } from "../../../signal/math.ts";
import type { Signal } from "../../../signal/signal.ts";
import type { UnitCode } from "../unit-builder.ts";
import { bend, rate, signed } from "./curves.ts";

const LOG2_OF_TEN = Math.LN10 / Math.LN2;

export const gain: UnitCode = (unit) => unit.process((x) => x.multiply(unit.value("gain")));

export const invgain: UnitCode = (unit) => unit.process((x) => x.divide(unit.value("invgain")));

export const dbgain: UnitCode = (unit) => {
  const factor = exp2(signed(unit.value("decibels")), 2 * LOG2_OF_TEN);
  unit.process((x) => x.multiply(factor));
};

export const distort: UnitCode = (unit) => unit.process((x) => bend(x, unit.value("drive")));

export const clip: UnitCode = (unit) => unit.process((x) => clamp(x, -1, 1));

export const crush: UnitCode = (unit) => {
  const step = rate(unit.value("resolution"));
  unit.process((x) => {
    // Halves round away from zero.
    const steps = x.divide(step);
    const whole = steps.trunc();
    return whole.add(steps.subtract(whole).multiply(2).trunc()).multiply(step);
  });
};

export const hold: UnitCode = (unit) => {
  const frequency = unit.value("holdfreq");
  const counter = unit.state("counter");
  const counted = counter.output.subtract(frequency.multiply(frequency));
  const isDue = counted.atMost(0);
  counter.feed(counted.add(unit.graph.signal(1).where(isDue)));
  unit.process((x, channel) => {
    const held = unit.state(`held ${channel}`);
    return held.feed(isDue.select(x, held.output));
  });
};

export const pan: UnitCode = (unit) => {
  const [left, right = left] = unit.pop() as [Signal, Signal?];
  const panning = unit.value("panning");
  unit.push([left.multiply(panning.subtractFrom(1)), right.multiply(panning)]);
};

export const filter: UnitCode = (unit) => {
  const frequency = unit.value("frequency");
  const f = frequency.multiply(frequency);
  const resonance = unit.value("resonance");
  // Chamberlin's band + f × high, multiplied out so that it need not wait for this sample's low and high.
  const loss = f.multiply(f.add(resonance));
  unit.process((x, channel) => {
    const [lowState, bandState] = [unit.state(`low ${channel}`), unit.state(`band ${channel}`)];
    const [oldLow, oldBand] = [lowState.output, bandState.output];
    const low = lowState.feed(oldLow.add(f.multiply(oldBand)));
    const band = bandState.feed(oldBand.subtract(loss.multiply(oldBand)).add(f.multiply(x.subtract(oldLow))));
    const high = x.subtract(low).subtract(resonance.multiply(oldBand));
    return low
      .multiply(unit.choice("lowpass"))
      .add(band.multiply(unit.choice("bandpass")))
      .add(high.multiply(unit.choice("highpass")));
  });
};

export const belleq: UnitCode = (unit) => {
  const frequency = unit.value("frequency");
  const turns = frequency.multiply(frequency).multiply(1 / Math.PI);
  const alpha = unit.value("bandwidth").multiply(2).multiply(sine(turns));
  const amplitude = exp2(signed(unit.value("gain")), LOG2_OF_TEN);
  const [zeros, poles] = [alpha.multiply(amplitude), alpha.divide(amplitude)];
  // -2 cos ω by way of the half angle, which stays precise for low frequencies.
  const halfSine = sine(turns.multiply(0.5));
  const middle = halfSine.multiply(halfSine).multiply(4).subtract(2);
  unit.process((x, channel) => {
    const [first, second] = [unit.state(`first ${channel}`), unit.state(`second ${channel}`)];
    const y = zeros.add(1).multiply(x).add(first.output).divide(poles.add(1));
    first.feed(middle.multiply(x.subtract(y)).add(second.output));
    second.feed(zeros.subtractFrom(1).multiply(x).subtract(poles.subtractFrom(1).multiply(y)));
    return y;
  });
};

export const compressor: UnitCode = (unit) => {
  const power = unit.peek().reduce((sum, x) => sum.add(x.multiply(x)), unit.graph.signal(0));
  const follower = unit.state("level");
  const coefficient = power.lessThan(follower.output).select(rate(unit.value("release")), rate(unit.value("attack")));
  const level = follower.feed(follower.output.add(power.subtract(follower.output).multiply(coefficient)));
  const threshold = unit.value("threshold");
  const limit = threshold.multiply(threshold);
  // A threshold of 0 lets nothing through, however small the ratio.
  const octavesOfLimit = limit.equals(0).select(-1e6, log2(limit));
  const reduction = exp2(octavesOfLimit.subtract(log2(level)).multiply(unit.value("ratio").multiply(0.5)));
  unit.pushToEachChannel(level.greaterThan(limit).select(reduction, 1).divide(unit.value("invgain")));
};
