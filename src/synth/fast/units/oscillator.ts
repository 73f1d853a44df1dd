import { exp2, fraction } from "../../../signal/math.ts";
import type { Signal } from "../../../signal/signal.ts";
import { WAVES } from "../../../song/units.ts";
import type { UnitBuilder, UnitCode } from "../unit-builder.ts";
import { bendWave, signed, type Wave } from "./curves.ts";
import { sampleWave, sampleWindow } from "./sample.ts";
import { pulseWave, readAt, sineWave, trisawWave } from "./waves.ts";

/** Cycles per frame at pitch 0. */
const NOTE_STEP = 9.2696138e-5;
const LFO_STEP = 3.8e-5;

/** One unison copy, or a bundle of them. */
interface Copy {
  label: string;
  /** The share of the detune that it gets. */
  spread: Signal;
  /** In cycles. */
  offset: Signal;
}

/** The copies of the channel that is made first (0) or second. Three or four can share a bundle. */
function copiesOf(unit: UnitBuilder, channel: number, mayBundle: boolean): Copy[] {
  const { graph } = unit;
  const last = unit.choice("unison");
  const spread = (copy: number): number => (channel === 0 ? 1 : -1) * (-0.5) ** copy;
  const offset = (copy: number): number => (channel * last + copy) / 12;
  const phase = unit.value("phase");
  if (mayBundle && last >= 2) {
    const lanes = (of: (copy: number) => number): Signal => graph.bundle([of(0), of(1), of(2), of(last)]);
    return [{ label: `phases ${channel}`, spread: lanes(spread), offset: phase.add(lanes(offset)) }];
  }
  return Array.from({ length: last + 1 }, (_, copy) => ({
    label: `phase ${channel} ${copy}`,
    spread: graph.signal(spread(copy)),
    offset: phase.add(offset(copy)),
  }));
}

/** Cycles per frame. What changes on every sample is a factor of its own, which copies and oscillators can share. */
function stepOf(unit: UnitBuilder, spread: Signal): Signal {
  const isLfo = unit.choice("lfo") === 1;
  let semitones = signed(unit.knob("transpose"))
    .multiply(64)
    .add(signed(unit.knob("detune")).multiply(spread));
  if (!isLfo) semitones = semitones.add(unit.voice.note);
  const factors: Signal[] = [];
  for (const bent of [unit.port("transpose")?.multiply(128), unit.port("detune")?.multiply(spread.multiply(2))]) {
    if (bent?.isAudio) factors.push(exp2(bent, 1 / 12));
    else if (bent) semitones = semitones.add(bent);
  }
  const slowStep = exp2(semitones, 1 / 12, isLfo ? LFO_STEP : NOTE_STEP);
  return factors.reduce((step, factor) => step.multiply(factor), slowStep).add(unit.port("frequency") ?? 0);
}

function stepPhase(unit: UnitBuilder, { label, spread }: Copy, wraps: boolean): Signal {
  const phase = unit.state(label, { bundle: spread.isBundle });
  const stepped = phase.output.add(stepOf(unit, spread));
  return phase.feed(wraps ? fraction(stepped) : stepped);
}

function periodicWave(unit: UnitBuilder, copy: Copy): Wave {
  const type = unit.choice("type");
  const code = type === WAVES.sine ? sineWave : type === WAVES.trisaw ? trisawWave : pulseWave;
  const wave = code(stepPhase(unit, copy, true), copy.offset, unit.value("color"), unit.choice("lfo") === 1);
  return bendWave(wave, unit.value("shape"));
}

/** All copies of a channel take turns at one smoother. */
function gateWaves(unit: UnitBuilder, channel: number): Wave[] {
  const raw = (name: string): Signal => unit.knob(name).multiply(128).floor();
  const steps = raw("color").add(raw("shape").multiply(256));
  const smoother = unit.state(`smoother ${channel}`);
  let level = smoother.output;
  const waves = copiesOf(unit, channel, false).map((copy) => {
    const position = readAt(stepPhase(unit, copy, true), copy.offset);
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
