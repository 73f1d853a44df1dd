import { cellOf, formatFloat } from "../numbers.ts";
import { natives, type Primitive } from "../primitive.ts";
import { BLOCK_FRAMES, Block, popObject, pushObject, SAMPLE_RATE, topObject } from "./buffers.ts";
import { printState } from "./oscillators.ts";

/** The numbers are those that `.adsr` prints. */
const STAGE = { idle: 0, attack: 1, decay: 2, release: 4 } as const;

/** A time of zero crosses the whole range in one sample. */
const slopeOf = (seconds: number): number => Math.fround(1 / Math.max(Math.fround(SAMPLE_RATE * seconds), 1e-9));

/** Unlike the modular envelope, its times are those of a swing from 0 to 1, and it never holds. */
class Envelope extends Block {
  static override readonly description = "an envelope";
  attack = 0;
  decay = 0;
  release = 0;
  peak = 0;
  sustain = 0;
  level = 0;
  stage: number = STAGE.attack;

  run(speeds: Float32Array): void {
    let { level, stage } = this;
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      if (stage === STAGE.attack) {
        level = Math.fround(level + Math.fround(this.attack * speeds[i]!));
        if (level >= this.peak) [level, stage] = [this.peak, STAGE.decay];
      } else if (stage === STAGE.decay) {
        level = Math.fround(level - Math.fround(this.decay * speeds[i]!));
        if (level <= this.sustain) [level, stage] = [this.sustain, STAGE.release];
      } else if (stage === STAGE.release) {
        level = Math.fround(level - this.release);
        if (level <= 0) [level, stage] = [0, STAGE.idle];
      }
      this.samples[i] = level;
    }
    this.level = level;
    this.stage = stage;
  }

  override toString(): string {
    const format = (value: number): string => formatFloat(cellOf(value));
    const settings = [this.attack, this.decay, this.release, this.peak, this.sustain].map(format).join(" ");
    return `adsr: ${settings} gain: ${format(this.level)} phase: ${this.stage}`;
  }
}

class Folder extends Block {
  static override readonly description = "a foldback";
  threshold = 0;
  gain = 0;

  run(input: Float32Array): void {
    const { gain, samples } = this;
    const limit = Math.max(this.threshold, 1e-9);
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      const wrapped = input[i]! - 4 * limit * Math.floor(input[i]! / (4 * limit) + 0.5);
      samples[i] = gain * (2 * Math.max(-limit, Math.min(limit, wrapped)) - wrapped);
    }
  }
}

export const shaperWords = (): Primitive[] =>
  natives({
    ">adsr"(machine) {
      const [sustain, peak] = [machine.popFloat(), machine.popFloat()];
      const [release, decay, attack] = [machine.popFloat(), machine.popFloat(), machine.popFloat()].map(slopeOf);
      pushObject(machine, Object.assign(new Envelope(), { attack, decay, release, peak, sustain }));
    },
    "reset-adsr": (machine) => void Object.assign(popObject(machine, Envelope), { level: 0, stage: STAGE.attack }),
    ".adsr": (machine) => printState(machine, String(topObject(machine, Envelope))),
    adsr(machine) {
      const speeds = popObject(machine, Block).samples;
      topObject(machine, Envelope).run(speeds);
    },
    ">foldback"(machine) {
      const [gain, threshold] = [machine.popFloat(), machine.popFloat()];
      pushObject(machine, Object.assign(new Folder(), { threshold, gain }));
    },
    foldback(machine) {
      const input = popObject(machine, Block).samples;
      topObject(machine, Folder).run(input);
    },
  });
