import type { Operand, Signal } from "../../signal/signal.ts";
import { currentScope, memory, sampleRate, signal } from "../scope.ts";

export interface AdsrOptions {
  /** Seconds from 0 to the peak. */
  attack: Operand;
  /** Seconds from the peak to the sustain level. */
  decay: Operand;
  /** A level, at most 0.99 of the peak. */
  sustain: Operand;
  /** Seconds from the sustain level to 0. */
  release: Operand;
  /** 1 by default. */
  peak?: Operand;
  /** Whether it stays at the sustain level until the note is released. By default the release follows the decay. */
  hold?: boolean;
  /** Scales the pace of the attack and the decay. 1 by default. */
  speed?: Operand;
}

/** A time of zero takes one sample. */
const framesOf = (seconds: Operand, name: string): Signal => signal(seconds, name).multiply(sampleRate()).max(1e-6);

/** A linear envelope that each note restarts from 0. Once it has ended, what it multiplies costs next to nothing. */
export function adsr({ attack, decay, sustain, release, peak = 1, hold = false, speed = 1 }: AdsrOptions): Signal {
  const { graph, held } = currentScope();
  const top = signal(peak, "peak").max(0);
  const floor = signal(sustain, "sustain").max(0).min(top.multiply(0.99));
  const pace = signal(speed, "speed").max(0);
  const level = memory({ perNote: true });
  const attacking = memory({ initial: -1, integer: true, perNote: true });
  const decaying = memory({ integer: true, perNote: true });
  const isHeld = held.greaterThan(0);
  const isAttacking = attacking.output.where(isHeld);
  const isDecaying = decaying.output.where(isHeld);

  // A slope that came from a sustain of 0 would never fall, so then it comes from the level at the release.
  const lastLevel = floor.constant ? undefined : memory({ perNote: true });
  const releasedFrom = lastLevel ? floor.greaterThan(0).select(floor, lastLevel.output) : floor;
  const up = level.output.add(pace.multiply(top.divide(framesOf(attack, "attack"))));
  const down = level.output.subtract(pace.multiply(top.subtract(floor).divide(framesOf(decay, "decay"))));
  const out = level.output.subtract(releasedFrom.divide(framesOf(release, "release")));
  const next = level.feed(isAttacking.select(up.min(top), isDecaying.select(down.max(floor), out.max(0))));

  const isBelowPeak = up.lessThan(top);
  attacking.feed(isAttacking.where(isBelowPeak));
  decaying.feed(isAttacking.unless(isBelowPeak).or(hold ? isDecaying : isDecaying.where(down.greaterThan(floor))));
  lastLevel?.feed(isAttacking.or(isDecaying).select(next, lastLevel.output.where(next.greaterThan(0))));
  graph.silentWhileZero(next, [level.output, attacking.output, decaying.output]);
  return next;
}
