import { addPhase, exp2, exp2Step, fraction } from "../../../signal/math.ts";
import type { Signal } from "../../../signal/signal.ts";
import { WAVES } from "../../../song/units.ts";
import type { UnitBuilder, UnitCode } from "../unit-builder.ts";
import { bendWave, signed, type Wave } from "./curves.ts";
import { sampleWave, sampleWindow } from "./sample.ts";
import { pulseWave, sineWave, trisawWave } from "./waves.ts";

/** Cycles per frame at pitch 0. */
const NOTE_STEP = 9.2696138e-5;
const LFO_STEP = 3.8e-5;

/** One unison copy, or a bundle of them. */
interface Copy {
  label: string;
  /** The share of the detune that each lane gets. */
  spreads: number[];
  /** In cycles. */
  offset: Signal;
}

const inLanes = ([a, b, c, d]: readonly Signal[]): Signal => (b ? a!.graph.bundle([a!, b, c!, d!]) : a!);

/** The copies of the channel that is made first (0) or second. Three or four can share a bundle. */
function copiesOf(unit: UnitBuilder, channel: number, mayBundle: boolean): Copy[] {
  const last = unit.choice("unison");
  const spread = (copy: number): number => (channel === 0 ? 1 : -1) * (-0.5) ** copy;
  const offset = (copy: number): number => (channel * last + copy) / 12;
  const phase = unit.value("phase");
  if (mayBundle && last >= 2) {
    const copies = [0, 1, 2, last];
    return [
      {
        label: `phases ${channel}`,
        spreads: copies.map(spread),
        offset: phase.add(inLanes(copies.map((copy) => unit.graph.signal(offset(copy))))),
      },
    ];
  }
  return Array.from({ length: last + 1 }, (_, copy) => ({
    label: `phase ${channel} ${copy}`,
    spreads: [spread(copy)],
    offset: phase.add(offset(copy)),
  }));
}

/** Cycles per frame. What changes on every sample is a factor of its own, which copies and oscillators can share. */
function stepOf(unit: UnitBuilder, spreads: readonly number[]): Signal {
  const isLfo = unit.choice("lfo") === 1;
  const bySpread = (of: (spread: number) => Signal): Signal => inLanes(spreads.map(of));
  const detune = signed(unit.knob("detune"));
  let semitones = signed(unit.knob("transpose"))
    .multiply(64)
    .add(bySpread((spread) => detune.multiply(spread)));
  if (!isLfo) semitones = semitones.add(unit.voice.note);

  const factors: Signal[] = [];
  const [transposed, detuned] = [unit.port("transpose"), unit.port("detune")];
  if (transposed?.isAudio) factors.push(exp2(transposed, 128 / 12));
  else if (transposed) semitones = semitones.add(transposed.multiply(128));
  if (detuned?.isAudio) factors.push(bySpread((spread) => exp2(detuned, (2 * spread) / 12)));
  else if (detuned) semitones = semitones.add(bySpread((spread) => detuned.multiply(2 * spread)));

  const slowStep = exp2Step(semitones, 1 / 12, isLfo ? LFO_STEP : NOTE_STEP);
  return factors.reduce((step, factor) => step.multiply(factor), slowStep).add(unit.port("frequency") ?? 0);
}

function stepPhase(unit: UnitBuilder, { label, spreads }: Copy, wraps: boolean): Signal {
  const phase = unit.state(label, { bundle: spreads.length > 1 });
  const step = stepOf(unit, spreads);
  return phase.feed(wraps ? addPhase(phase.output, step) : phase.output.add(step));
}

function periodicWave(unit: UnitBuilder, copy: Copy): Wave {
  const type = unit.choice("type");
  const phase = stepPhase(unit, copy, true);
  const [color, amount] = [unit.value("color"), unit.value("shape")];
  if (type === WAVES.sine) return bendWave(sineWave(phase, copy.offset, color, unit.choice("lfo") === 1), amount);
  if (type === WAVES.trisaw) return bendWave(trisawWave(phase, copy.offset, color), amount);
  // Bending leaves ±1 in place, but for an amount of 0, which silences all.
  return { shape: pulseWave(phase, copy.offset, color), scale: unit.graph.signal(2).unless(amount.equals(0)) };
}

/** All copies of a channel take turns at one smoother. */
function gateWaves(unit: UnitBuilder, channel: number): Wave[] {
  const raw = (name: string): Signal => unit.knob(name).multiply(128).floor();
  const steps = raw("color").add(raw("shape").multiply(256));
  const smoother = unit.state(`smoother ${channel}`);
  let level = smoother.output;
  const waves = copiesOf(unit, channel, false).map((copy) => {
    const position = addPhase(stepPhase(unit, copy, true), copy.offset);
    const step = position.multiply(16).add(0.5).floor();
    const shifted = steps.multiply(exp2(step.where(step.lessThan(16)), -1)).floor();
    const bit = fraction(shifted.multiply(0.5)).multiply(2);
    level = level
      .subtract(bit)
      .multiply(255 / 256)
      .add(bit);
    return { shape: level, scale: 1 };
  });
  smoother.feed(level);
  return waves;
}

function wavesOf(unit: UnitBuilder, channel: number): Wave[] {
  const type = unit.choice("type");
  if (type === WAVES.gate) return gateWaves(unit, channel);
  if (type !== WAVES.sample) return copiesOf(unit, channel, true).map((copy) => periodicWave(unit, copy));
  const window = sampleWindow(unit);
  if (!window) return [{ shape: unit.graph.signal(0), scale: 1 }];
  return copiesOf(unit, channel, false).map((copy) => {
    const shape = sampleWave(unit, window, stepPhase(unit, copy, false).add(copy.offset));
    return bendWave({ shape, scale: 1 }, unit.value("shape"));
  });
}

export const oscillator: UnitCode = (unit) => {
  const sumOf = ({ shape }: Wave): Signal => {
    if (!shape.isBundle) return shape;
    return (unit.choice("unison") === 3 ? shape : shape.multiply(unit.graph.bundle([1, 1, 1, 0]))).sumLanes();
  };
  // Right is made first, so that left ends on top.
  for (let channel = 0; channel < unit.channels; channel++) {
    const waves = wavesOf(unit, channel);
    const sum = waves.map(sumOf).reduce((total, wave) => total.add(wave));
    unit.push([sum.multiply(unit.value("gain").multiply(waves[0]!.scale))]);
  }
};
