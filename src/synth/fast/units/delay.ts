import type { Feedback } from "../../../signal/graph.ts";
import { exp2, flushTiny } from "../../../signal/math.ts";
import { BLOCK_FRAMES } from "../../../signal/memory-map.ts";
import type { Signal } from "../../../signal/signal.ts";
import { TRACKING } from "../../../song/units.ts";
import { delayLength, linesPerChannel } from "../../../song/wiring.ts";
import { NAMES } from "../names.ts";
import type { UnitBuilder, UnitCode } from "../unit-builder.ts";

const RING = 65536;

/** A line is read before it is written, so a time of 0 is a whole turn of the ring. */
const aroundRing = (frames: Signal): Signal =>
  frames.subtract(
    frames
      .subtract(1)
      .multiply(1 / RING)
      .floor()
      .multiply(RING),
  );

function lineOf(unit: UnitBuilder, index: number, name: string): Feedback {
  const { graph, machine } = unit;
  const time = unit.source.varargs![index]!;
  const tracking = unit.choice("notetracking");
  const length = delayLength(time, tracking, machine.settings.bpm);
  const followsTempo = tracking === TRACKING.tempo && !machine.settings.frozen;
  const modulation = unit.port("delaytime");
  const frames = followsTempo ? graph.control(NAMES.beatTime(time), length) : graph.signal(length);

  if (modulation || tracking === TRACKING.pitch) {
    if (followsTempo && !machine.beatTimes.has(time)) machine.beatTimes.set(time, 0);
    const modulated = frames.add(modulation?.multiply(32767) ?? 0);
    const tracked = tracking === TRACKING.pitch ? modulated.divide(exp2(unit.voice.note, 1 / 12)) : modulated;
    return graph.delay(aroundRing(tracked.add(0.5).floor()), { shortest: 1, longest: RING, name });
  }
  if (!followsTempo) return graph.delay(length || RING, { shortest: length || RING, longest: length || RING, name });
  const shortest = length < BLOCK_FRAMES ? 0 : BLOCK_FRAMES;
  machine.beatTimes.set(time, shortest);
  return graph.delay(aroundRing(frames), { shortest: shortest || 1, longest: RING, name });
}

export const delay: UnitCode = (unit) => {
  const lines = linesPerChannel(unit.source);
  const pregain = unit.value("pregain");
  const [dry, feedback, damp] = [unit.value("dry"), unit.value("feedback"), unit.value("damp")];
  unit.process((input, channel) => {
    const fed = pregain.multiply(pregain).multiply(input);
    // The times of the right channel come first.
    const firstTime = (unit.channels - 1 - channel) * lines;
    let sum = dry.multiply(input);
    for (let index = 0; index < lines; index++) {
      const line = lineOf(unit, firstTime + index, unit.nameOf(`line ${channel} ${index}`));
      const damper = unit.state(`damper ${channel} ${index}`, { persistent: true });
      const damped = damper.feed(line.output.add(damp.multiply(damper.output.subtract(line.output))));
      line.feed(flushTiny(feedback.multiply(damped).add(fed)));
      sum = sum.add(line.output);
    }
    const blocker = unit.state(`blocker ${channel}`, { persistent: true });
    // The blocker's state is kept 256 times too large, which takes one operation out of its loop.
    blocker.feed(blocker.output.multiply(255 / 256).subtract(sum));
    return sum.add(blocker.output.multiply(1 / 256));
  });
};
