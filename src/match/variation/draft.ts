import { adsr, pulse, type Steps, sine, slope } from "../../song/presets/steps.ts";
import type { Unit } from "../../song/types.ts";
import { isStereo } from "../../song/units.ts";
import type { Random } from "../random.ts";
import type { Guide } from "./guide.ts";
import { audible, clamp, modulator, unitsOf } from "./parts.ts";
import { type Gap, isOutput } from "./stack.ts";

/** An instrument's units while a move changes them in place. */
export class Draft {
  readonly units: Unit[];
  readonly random: Random;
  readonly guide: Guide;
  /** The places where a sound lies on top of the stack. A mono one is not changed once it has been panned. */
  readonly sounds: Gap[];

  constructor(units: Unit[], gaps: Gap[], random: Random, guide: Guide) {
    this.units = units;
    this.random = random;
    this.guide = guide;
    const pan = units.findLastIndex((unit) => unit.type === "pan" && !isStereo(unit));
    const isFinal = pan >= 0 && units.slice(pan + 1).every((unit) => isOutput(unit) || unit.type === "dbgain");
    this.sounds = gaps.filter(({ isSound, index }) => isSound && !(isFinal && index > pan));
  }

  /** The last place, with the given chance, or else any. */
  place(chanceOfLast: number): Gap | undefined {
    return this.random.chance(chanceOfLast) ? this.sounds.at(-1) : this.random.pick(this.sounds);
  }

  pickUnit(wanted: (unit: Unit) => boolean): Unit | undefined {
    return this.random.pick(this.units.filter(wanted));
  }

  insert(gap: Pick<Gap, "index" | "isStereo"> | undefined, steps: Steps): Unit[] {
    const added = gap ? unitsOf(steps, gap.isStereo) : [];
    this.units.splice(gap?.index ?? 0, 0, ...added);
    return added;
  }

  insertAfter(unit: Unit | undefined, steps: Steps): Unit[] {
    return this.insert(unit && { index: this.units.indexOf(unit) + 1, isStereo: isStereo(unit) }, steps);
  }

  prepend(added: Unit[]): Unit[] {
    this.units.unshift(...added);
    return added;
  }

  modulate(source: Steps, targets: Unit[], port: string, amount: number): Unit[] {
    return this.prepend(modulator(this.units, source, targets, port, amount));
  }

  ratioOf(hertz: number): number {
    return clamp(hertz / this.guide.keyHertz, 2 ** -5.3, 2 ** 5.3);
  }

  /** An envelope that falls in anything from a click to twice the sound's length, or now and then rises. */
  envelope(): Steps {
    const { random, guide } = this;
    const ms = 1000 * random.scale(0.015, 2 * guide.seconds + 0.03);
    return adsr(random.chance(0.2) ? ms * random.scale(0.1, 1) : 0, ms, 0, ms);
  }

  oscillator(hertz: number, level: number): Steps {
    const options = { ratio: this.ratioOf(hertz), level: audible(level) };
    const { random } = this;
    return random.pick([
      sine(options),
      slope(random.between(0.5, 1), options),
      pulse(random.between(0.05, 0.5), options),
    ])!;
  }
}
