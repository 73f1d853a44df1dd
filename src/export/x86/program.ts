import type { Part, Step } from "../plan/plan.ts";
import { delaysHaveFlag } from "./handlers/delay.ts";
import { filtersHaveFlags } from "./handlers/effects.ts";
import type { Features } from "./handlers/handler.ts";
import type { Handlers, Kind } from "./handlers/table.ts";
import { bytesOf, type Lowering, type Operation, operation } from "./lower.ts";
import { SignalStack } from "./stack.ts";

/** Dwords of a voice that no unit owns: the note and whether it is held at its start, a track's turn at its end. */
const [HEADER, FOOTER] = [2, 1];

export interface Instruction {
  kind: Kind;
  operands: number[];
  /** On the first instruction of a unit. */
  step?: Step | undefined;
}

/** One voice, or what a frame does before and after its voices. */
export interface Block {
  part?: Part;
  instructions: Instruction[];
}

export interface Program {
  blocks: Block[];
  /** Signals that are kept in memory. */
  stashSlots: number;
  /** The fewest bytes that hold the address of every send. */
  addressBytes: Features["addressBytes"];
}

/** Where the operations keep their state and ports. It is the same in each voice of an instrument. */
export class Layout {
  /** The dwords that each instrument needs of a voice. */
  readonly sizes: Map<Part, number> = new Map();
  readonly #firstPorts = new Map<Operation, number>();
  readonly #lowering: Lowering;
  readonly #handlers: Handlers;
  readonly #features: Features;

  constructor(parts: Part[], lowering: Lowering, handlers: Handlers, features: Features) {
    this.#lowering = lowering;
    this.#handlers = handlers;
    this.#features = features;
    for (const part of parts) {
      let next = HEADER;
      for (const each of part.steps.flatMap((step) => lowering.get(step)!)) {
        next += handlers[each.kind].state(features);
        this.#firstPorts.set(each, next);
        next += this.#knobsOf(each).length;
      }
      this.sizes.set(part, next + FOOTER);
    }
  }

  /** Writes out every voice, which saves a loop and costs little: a voice that repeats another compresses away. */
  program(voiceDwords: number, zeros: number, rowSync: boolean, features: Features): Program {
    const stack = new SignalStack(this.#handlers, features);
    const parts = [...this.sizes.keys()];
    const starts = new Map<Part, number>();
    parts.reduce((start, part) => starts.set(part, start) && start + part.voices, 0);
    let farthest = 0;

    const operandsOf = (each: Operation, voice: number): number[] => {
      if (!each.target) return [...this.#headOf(each), ...this.#knobsOf(each)];
      const { part, step, port, copy, voice: fed } = each.target;
      const owner = this.#lowering.get(step)!.filter(({ ports }) => ports.includes(port))[copy]!;
      const voices = fed === undefined ? 0 : starts.get(part)! + fed - voice;
      const origin = features.addressesFromVoice ? 0 : this.#firstPorts.get(each)!;
      const address = voices * voiceDwords + this.#firstPorts.get(owner)! + owner.ports.indexOf(port) - origin;
      farthest = Math.max(farthest, address, ~address);
      return [...bytesOf(address, features.addressBytes), ...each.knobs];
    };
    const write = (operations: Operation[], voice = 0, step?: Step): Instruction[] =>
      operations
        .flatMap((each) => stack.run(each))
        .map((each, index) => ({ kind: each.kind, operands: operandsOf(each, voice), step: index ? undefined : step }));

    const floor = Array.from({ length: zeros }, () => operation("zero"));
    const row = rowSync ? [operation("row"), operation("sync"), operation("pop")] : [];
    const blocks: Block[] = [{ instructions: write([...row, ...floor]) }];
    for (const [part, start] of starts) {
      for (let voice = start; voice < start + part.voices; voice++) {
        const units = part.steps.flatMap((step) => write(this.#lowering.get(step)!, voice, step));
        blocks.push({ part, instructions: [...units, ...write([operation("voice")])] });
      }
    }
    blocks.push({ instructions: write(floor.map(() => operation("pop"))) });
    return { blocks, stashSlots: stack.slots, addressBytes: farthest < 128 ? 1 : farthest < 32768 ? 2 : 4 };
  }

  #headOf({ kind, head }: Operation): number[] {
    return kind === "filter" && !filtersHaveFlags(this.#features) ? [] : head;
  }

  #knobsOf({ kind, knobs }: Operation): number[] {
    return kind === "delay" && !delaysHaveFlag(this.#features) ? knobs.slice(0, -1) : knobs;
  }
}
