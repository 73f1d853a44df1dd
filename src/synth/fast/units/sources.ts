import type { UnitCode } from "../unit-builder.ts";
import { bendWave, rate, signed } from "./curves.ts";

export const loadval: UnitCode = (unit) => unit.pushToEachChannel(signed(unit.value("value")));

export const loadnote: UnitCode = (unit) => unit.pushToEachChannel(unit.voice.note.multiply(1 / 64).subtract(1));

export const envelope: UnitCode = (unit) => {
  const { held } = unit.voice;
  const level = unit.state("level");
  const rising = unit.state("rising", { initial: -1, integer: true });
  const floor = unit.value("sustain").where(held);
  const fall = held.select(rate(unit.value("decay")), rate(unit.value("release")));
  const up = level.output.add(rate(unit.value("attack")));
  const down = level.output.subtract(fall).max(floor);
  const isRising = rising.output.where(held);
  const next = level.feed(isRising.select(up.min(1), down));
  rising.feed(isRising.where(up.lessThan(1)));
  // A send can raise a sustain of 0 at any time, and the oscillators must then be where they would have been.
  unit.graph.silentWhileZero(next, [level.output, rising.output, unit.port("sustain") ? held : floor]);
  unit.pushToEachChannel(next.multiply(unit.value("gain")));
};

export const noise: UnitCode = (unit) => {
  for (let channel = 0; channel < unit.channels; channel++) {
    const white = { shape: unit.machine.drawNoise().toFloat(), scale: -(2 ** -31) };
    const { shape, scale } = bendWave(white, unit.value("shape"));
    unit.push([shape.multiply(unit.value("gain").multiply(scale))]);
  }
};
